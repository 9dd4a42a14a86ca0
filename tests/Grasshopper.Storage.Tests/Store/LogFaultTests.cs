namespace Grasshopper.Storage.Tests.Store;

public class LogFaultTests
{
    private static readonly int[] Lengths = [40, 0, 700, 3, 200];

    private SimulatedDisk _disk;
    private FasterStore _store;
    private byte[][] _records;
    private RecordAddress[] _addresses;
    private string _path;
    private long _end;

    [SetUp]
    public void WriteALog()
    {
        _disk = new SimulatedDisk();
        _store = FasterStore.Open("cube", _disk, pageBits: 9);
        _records = [.. Lengths.Select(new Random(Seeds.Next()).Take)];
        using IRecordLog log = _store.CreateLog(1);
        _addresses = [.. _records.Select(record => log.Append(record))];
        log.Seal();
        _path = log.Name;
        _end = _disk[_path].Length;
    }

    [TearDown]
    public void Close() => _store.Dispose();

    [Test]
    public void Any_cut_or_flipped_bit_is_found_unless_it_is_in_padding()
    {
        byte[] file = _disk[_path];
        int harmless = 0;
        foreach (byte[] damaged in Enumerable.Range(0, 8 * file.Length).Select(file.WithBitFlipped).Concat(Enumerable.Range(0, file.Length).Select(length => file[..length])))
        {
            _disk[_path] = damaged;
            using IRecordLog log = _store.OpenLog(1);
            byte[][] prefix = [.. log.Replay(0).Select(Bytes.ToArray)];
            Assert.That(prefix.Select(Convert.ToHexString), Is.EqualTo(_records.Take(prefix.Length).Select(Convert.ToHexString)));
            if (prefix.Length == _records.Length)
            {
                harmless++;
                continue;
            }

            Assert.Throws<CubeCorruptException>(() => log.Read(_addresses[prefix.Length]));
            Assert.Throws<CubeCorruptException>(() => _ = log.Replay(_end).Count());
        }

        // The unused start of the file, and the byte that pads the record of three.
        Assert.That(harmless, Is.EqualTo(8 * (64 + 1)));
    }

    [Test]
    public void Two_flips_that_cancel_in_an_XOR_are_found()
    {
        int bit = 8 * ((int)_addresses[0].Position + 16);
        _disk[_path] = _disk[_path].WithBitFlipped(bit).WithBitFlipped(bit + 64);
        using IRecordLog log = _store.OpenLog(1);
        Assert.That(() => log.Read(_addresses[0]), Throws.TypeOf<CubeCorruptException>().With.Message.Contains(_path));
    }

    [Test]
    public void A_good_record_in_the_wrong_log_or_place_is_refused()
    {
        byte[] file = _disk[_path];
        _disk[_path.Replace("1.records", "2.records")] = file;
        using IRecordLog other = _store.OpenLog(2);
        Assert.That(() => other.Read(_addresses[0]), Throws.TypeOf<CubeCorruptException>());

        _disk[_path] = [0, 0, 0, 0, .. file];
        using IRecordLog shifted = _store.OpenLog(1);
        Assert.That(() => shifted.Read(_addresses[0] with { Position = _addresses[0].Position + 4 }), Throws.TypeOf<CubeCorruptException>());
    }

    [Test]
    public void A_wrong_address_is_corruption_and_allocates_little()
    {
        using IRecordLog log = _store.OpenLog(1);
        long before = GC.GetAllocatedBytesForCurrentThread();
        foreach (long position in new[] { -1, 0, 64, 65, 508, 512, _end, 1L << 40, long.MaxValue })
        {
            foreach (int length in new[] { -1, 0, 39, 41, 1 << 30, int.MaxValue })
            {
                Assert.Throws<CubeCorruptException>(() => log.Read(new RecordAddress(position, length)));
            }
        }

        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.LessThan(10_000_000));
    }

    [Test]
    public void A_missing_log_is_corruption_and_is_not_created()
    {
        using var directory = new TempDirectory();
        using var store = FasterStore.Open(directory.Path);
        Assert.That(() => store.OpenLog(5), Throws.TypeOf<CubeCorruptException>().With.Message.Contains("00000005.records"));
        Assert.That(store.ListLogs(), Is.Empty);
    }

    [Test]
    public void A_read_error_is_corruption_and_never_the_end_of_the_log()
    {
        using IRecordLog log = _store.OpenLog(1);
        _disk.Fails = operation => operation.Kind == Io.Read && operation.Position >= 512;
        Assert.That(() => log.Replay(0).Count(), Throws.TypeOf<CubeCorruptException>().With.InnerException.TypeOf<IOException>());
        Assert.That(() => log.Read(_addresses[^1]), Throws.TypeOf<CubeCorruptException>());

        _disk.Fails = null;
        Assert.That(log.Read(_addresses[^1]).ToArray(), Is.EqualTo(_records[^1]));
    }

    [Test]
    public void After_any_failed_write_or_sync_the_log_takes_nothing_and_keeps_what_was_synced()
    {
        var random = new Random(Seeds.Next());
        for (int failing = 0; ; failing++)
        {
            _disk.Fails = null;
            _store.DeleteLog(2);
            using IRecordLog log = _store.CreateLog(2);
            _store.WriteManifest([]);
            int count = 0, synced = 0;
            _disk.Fails = _ => count++ == failing;
            try
            {
                for (; synced < 20; synced++)
                {
                    log.Append(_records[synced % _records.Length]);
                    log.Flush();
                    log.Sync();
                }

                Assert.That(failing, Is.GreaterThan(40).And.EqualTo(count));
                return;
            }
            catch (IOException)
            {
                Assert.That(() => log.Append([1]), Throws.TypeOf<IOException>());
                Assert.That(() => log.Flush(), Throws.TypeOf<IOException>());
                Assert.That(() => log.Sync(), Throws.TypeOf<IOException>());
            }

            using var store = FasterStore.Open("cube", _disk.AfterPowerCut(random));
            using IRecordLog reopened = store.OpenLog(2);
            byte[][] found = [.. reopened.Replay(0).Select(Bytes.ToArray)];
            Assert.That(found.Length, Is.InRange(synced, synced + 1));
            Assert.That(found, Is.EqualTo(Enumerable.Range(0, found.Length).Select(i => _records[i % _records.Length])));
        }
    }
}
