namespace Grasshopper.Storage.Tests.Store;

public class RecordLogTests
{
    [TestCase(9)]
    [TestCase(16)]
    public void Records_of_any_length_come_back_by_address_and_in_order(int pageBits)
    {
        var random = new Random(Seeds.Next());
        byte[][] records = [.. Enumerable.Range(0, 1100).Concat([0, 0, 65_524, 65_536, 300_000, 0]).Select(random.Take)];
        using var directory = new TempDirectory();
        RecordAddress[] addresses;
        using (var store = FasterStore.Open(directory.Path, pageBits: pageBits))
        using (IRecordLog log = store.CreateLog(7))
        {
            addresses = [.. records.Select(record => log.Append(record))];
            log.Seal();
            AssertHolds(log);
        }

        // The page size that counts is the one stored with the cube.
        using (var store = FasterStore.Open(directory.Path, pageBits: 12))
        using (IRecordLog log = store.OpenLog(7))
        {
            Waits.InParallel(8, _ => AssertHolds(log));
        }

        void AssertHolds(IRecordLog log)
        {
            Assert.That(addresses.Select(address => Convert.ToHexString(log.Read(address).ToArray())), Is.EqualTo(records.Select(Convert.ToHexString)));
            Assert.That(log.Replay(0).Select(record => Convert.ToHexString(record.ToArray())), Is.EqualTo(records.Select(Convert.ToHexString)));
        }
    }

    [Test]
    public void A_record_may_end_anywhere_in_a_page_and_flushes_do_not_move_the_next()
    {
        using var store = FasterStore.Open("cube", new SimulatedDisk(), pageBits: 9);
        for (int length = 400; length < 480; length++)
        {
            int[] lengths = [length, 0, 1, 600, 0];
            using IRecordLog flushed = store.CreateLog(2 * length), plain = store.CreateLog((2 * length) + 1);
            long end = 0;
            foreach (int next in lengths)
            {
                Assert.That(flushed.Append(new byte[next]), Is.EqualTo(plain.Append(new byte[next])));
                long previous = Math.Max(end, 64);
                end = flushed.Flush();
                Assert.That((flushed.ContinuesPast(previous), flushed.ContinuesPast(end)), Is.EqualTo((true, false)));
            }

            Assert.That(flushed.Replay(end).Select(record => record.Remaining), Is.EqualTo(lengths));
            Assert.That(() => flushed.Replay(end + 1).Count(), Throws.TypeOf<CubeCorruptException>());
        }
    }

    [Test]
    public void An_empty_log_replays_as_empty()
    {
        using var store = FasterStore.Open("cube", new SimulatedDisk());
        long end;
        using (IRecordLog log = store.CreateLog(1))
        {
            end = log.Flush();
        }

        using IRecordLog reopened = store.OpenLog(1);
        Assert.That(reopened.Replay(end), Is.Empty);
    }

    [Test]
    public void A_small_commit_is_one_write_of_new_bytes_and_one_sync()
    {
        var disk = new SimulatedDisk();
        using var store = FasterStore.Open("cube", disk);
        using IRecordLog log = store.CreateLog(1);
        log.Append(new byte[33_000]);
        long end = log.Flush(), size = disk.Size;
        for (int i = 0; i < 100; i++)
        {
            var operations = disk.Record();
            log.Append(new byte[100]);
            log.Append(new byte[i]);
            long next = log.Flush();
            log.Sync();
            Assert.That(operations, Is.EqualTo(new Operation[] { new(Io.Write, log.Name, end, (int)(next - end)), new(Io.Sync, log.Name) }));
            end = next;
        }

        Assert.That(disk.Size, Is.EqualTo(size));
    }

    [Test]
    public void Hundreds_of_open_logs_share_their_buffers()
    {
        using var directory = new TempDirectory();
        using var store = FasterStore.Open(directory.Path);
        RecordAddress address = default;
        for (int id = 0; id <= 200; id++)
        {
            using IRecordLog log = store.CreateLog(id);
            address = log.Append(new byte[1000]);
            log.Flush();
            log.Read(address);
        }

        long before = GC.GetAllocatedBytesForCurrentThread();
        List<IRecordLog> logs = [.. Enumerable.Range(0, 200).Select(id => store.OpenLog(id))];
        logs.ForEach(log => log.Read(address));
        Assert.That((GC.GetAllocatedBytesForCurrentThread() - before) / 200, Is.LessThan(4000));
        logs.ForEach(log => log.Dispose());
    }

    [Test]
    public void A_log_needs_no_thread_of_the_pool()
    {
        using var directory = new TempDirectory();
        using var child = new Child(["starve", directory.Path]);
        Assert.That(child.ReadLine(), Is.EqualTo("read 1000000"));
    }

    [Test]
    public void A_sealed_log_takes_no_more_and_a_disposed_one_gives_nothing()
    {
        using var store = FasterStore.Open("cube", new SimulatedDisk());
        IRecordLog log = store.CreateLog(1);
        RecordAddress address = log.Append([1]);
        log.Seal();
        Assert.That(() => log.Append([2]), Throws.InvalidOperationException);
        Assert.That(() => store.CreateLog(1), Throws.TypeOf<IOException>());
        log.Dispose();
        Assert.That(() => log.Read(address), Throws.TypeOf<ObjectDisposedException>());
    }
}
