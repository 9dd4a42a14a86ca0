using System.Diagnostics;

namespace Grasshopper.Storage.Tests.Faults;

/// <summary>Changes one record behind its checksum. The answers may then be wrong, but nothing may crash, hang or run out of memory.</summary>
[TestFixture(9, 70)]
[TestFixture(200, 330)]
public class FuzzTests(int blockRows, int rows)
{
    private readonly CubeOptions _options = Cubes.Small with
    {
        MaxDegreeOfParallelism = 1,
        Tuning = Cubes.Small.Tuning with { BlockRows = blockRows, SegmentRows = rows - 6, DictionaryValues = 12 },
    };

    /// <summary>GRASSHOPPER_FUZZ_SECONDS is a time for the two fixtures to share, in place of a number of cases.</summary>
    [Test]
    public void Readers_throw_only_CubeCorruptException_and_allocate_within_bounds()
    {
        int seed = Seeds.Next(), seconds = Seeds.Setting("GRASSHOPPER_FUZZ_SECONDS", 0), cases = 0, refused = 0;
        var random = new Random(seed);
        SimulatedDisk disk = Build(random);
        List<byte[]> records = [];
        long usual = Use(disk, record =>
        {
            records.Add(record);
            return record;
        }, out bool isRefused);
        Assert.That(isRefused, Is.False);

        // Footers and the manifest are few and long, so records are picked by their share of the bytes as often as evenly.
        records = [.. records.DistinctBy(Convert.ToHexString)];
        byte[][] byLength = [.. records.SelectMany(record => Enumerable.Repeat(record, 1 + (record.Length / 16)))];
        Dictionary<string, string> faults = [];
        for (var clock = Stopwatch.StartNew(); seconds > 0 ? clock.Elapsed.TotalSeconds < seconds / 2.0 : cases < 250; cases++)
        {
            byte[] target = cases % 2 == 0 ? records[random.Next(records.Count)] : byLength[random.Next(byLength.Length)];
            byte[] mutant = Mutate(target, random);
            try
            {
                long allocated = 0;
                Waits.Start(() => allocated = Use(disk, record => record.AsSpan().SequenceEqual(target) ? mutant : record, out isRefused)).Finish();
                refused += isRefused ? 1 : 0;
                if (allocated > (2 * usual) + 8_000_000)
                {
                    faults.TryAdd("allocation", $"Case {cases} allocated {allocated} bytes, where {usual} are usual.");
                }
            }
            catch (Exception e) when (e is not TimeoutException)
            {
                faults.TryAdd(e.StackTrace.Split('\n').First(line => line.Contains("Grasshopper")), $"Case {cases}: {e}");
            }
        }

        TestContext.Out.WriteLine($"{cases} cases on {records.Count} records, {refused} refused");
        Assert.That(faults, Has.Count.Zero, string.Join("\n\n", faults.Values));
        Assert.That(refused, Is.InRange(cases / 4, cases - 1));
    }

    private static byte[] Mutate(byte[] record, Random random)
    {
        List<byte> bytes = [.. record];
        do
        {
            int at = random.Next(bytes.Count + 1), rest = bytes.Count - at, length = Math.Min(rest, 1);
            (int removed, byte[] inserted) = random.Next(rest == 0 ? 1 : 12) switch
            {
                0 => (0, random.Take(random.Next(1, 4))),
                1 => (random.Next(4) == 0 ? rest : length, []),
                2 => (length, Number(random)),
                3 => (bytes.FindIndex(at, next => next < 0x80) is >= 0 and int last ? last + 1 - at : rest, Number(random)),
                4 => (length, [random.GetItems<byte>([0, 1, 0x7F, 0x80, 0xFF], 1)[0]]),
                5 or 6 => (length, [(byte)(bytes[at] + random.Next(-2, 3))]),
                7 => (Math.Min(rest, 8), random.Take(Math.Min(rest, 8))),
                8 => (length, [bytes[random.Next(bytes.Count)]]),
                _ => (length, [(byte)(bytes[at] ^ (1 << random.Next(8)))]),
            };
            bytes.RemoveRange(at, removed);
            bytes.InsertRange(at, inserted);
        }
        while (random.Next(4) == 0);
        return [.. bytes];
    }

    /// <summary>A number at or near a power of two, as the format writes it.</summary>
    private static byte[] Number(Random random)
    {
        var writer = new ByteWriter();
        writer.WriteNumber(unchecked((random.Next(8) == 0 ? 0 : 1UL << random.Next(64)) - (ulong)random.Next(4)));
        return writer.Written.ToArray();
    }

    /// <summary>Returns a cube with segments, deleted rows, and a write-ahead log that has rows and deletes.</summary>
    private SimulatedDisk Build(Random random)
    {
        var disk = new SimulatedDisk();
        using Cube<Mixed> cube = disk.Open<Mixed>(_options);
        cube.AddRange(Enumerable.Range(0, rows).Select(_ => Mixed.Next(random)));
        cube.Delete(r => r.Number % 5 == 0);
        cube.AddRange(Enumerable.Range(0, 20).Select(_ => Mixed.Next(random)));
        cube.AddRange([Mixed.Next(random), Mixed.Next(random), Mixed.Next(random)]);
        cube.Replace(r => r.Flag && r.Weekday < DayOfWeek.Wednesday, [Mixed.Next(random)]);
        return disk.AfterKill();
    }

    /// <summary>Reads every record of a copy of the cube in several ways, and returns the bytes allocated.</summary>
    private long Use(SimulatedDisk original, Func<byte[], byte[]> edit, out bool isRefused)
    {
        SimulatedDisk disk = original.AfterKill();
        long before = GC.GetAllocatedBytesForCurrentThread();
        isRefused = true;
        try
        {
            using Cube<Mixed> cube = Cube.Open<Mixed>(() => new EditedStore(FasterStore.Open("cube", disk), edit), _options);
            Func<object>[] uses =
            [
                () => cube.Count(r => r.Name == "b" || r.Number > 500),
                () => cube.Where(r => r.Day.Month == 2 && r.Price >= 1m && r.Ratio != 0.5).ToList(),
                () => cube.Where(r => new[] { "a", "c", null }.Contains(r.Name) && r.Number < 700).Sum(r => r.Ratio),
                () => (cube.Min(r => r.Name), cube.Max(r => (DateTime?)r.Time), cube.Average(r => r.Number), cube.Average(r => r.Level)),
                () => cube.GroupBy(r => new { r.Name, r.Weekday }).Select(g => new { g.Key, Count = g.Count(), Most = g.Max(r => r.Price) }).ToList(),
                () => cube.Select(r => r.Day).Distinct().ToList(),
                () => cube.OrderByDescending(r => r.Price).Take(3).ToList(),
                () => cube.ToList(),
                () => cube.Delete(r => r.Number < 200),
                () =>
                {
                    cube.Compact();
                    return cube.ToList();
                },
            ];

            // One refusal must not hide what another way of reading would do.
            isRefused = uses.Count(IsRefused) > 0;
        }
        catch (CubeCorruptException)
        {
        }
        catch (CubeSchemaException e) when (e.Message.Contains("stores the member"))
        {
            // A changed name or type in the manifest is a well-formed cube of another row type.
        }

        Assert.That(disk.OpenFiles, Is.Zero);
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    private static bool IsRefused(Func<object> use)
    {
        try
        {
            use();
            return false;
        }
        catch (CubeCorruptException)
        {
            return true;
        }
    }

    public sealed record Mixed(
        [Dimension] string Name, [Dimension] DateOnly Day, [Dimension] int? Number, [Dimension] decimal Price, [Dimension] DayOfWeek Weekday,
        double Ratio, DateTime Time, DateTimeOffset? Instant, Guid Key, bool Flag, byte Level, char Letter, float? Weight, TimeOnly Clock, TimeSpan Span, ulong Serial, decimal? Exact)
    {
        public static Mixed Next(Random random) => new(
            random.GetItems(["a", "b", "c", "", "größer", "\uD800", null], 1)[0],
            new DateOnly(2024, 1, 1).AddDays(random.Next(90)),
            random.Next(9) == 0 ? null : random.Next(1000),
            random.Next(500) * 0.01m,
            (DayOfWeek)random.Next(7),
            random.GetItems([0.5, -0.0, double.NaN, random.NextDouble()], 1)[0],
            new DateTime(random.NextInt64(DateTime.MaxValue.Ticks), (DateTimeKind)random.Next(2)),
            random.Next(3) == 0 ? null : DateTimeOffset.UnixEpoch.AddHours(random.Next(99)).ToOffset(TimeSpan.FromHours(random.Next(-3, 3))),
            new Guid(random.Take(16)),
            random.Next(2) == 0,
            (byte)random.Next(256),
            (char)random.Next('a', 'f'),
            random.Next(3) == 0 ? null : random.NextSingle(),
            new TimeOnly(random.NextInt64(TimeSpan.TicksPerDay)),
            TimeSpan.FromSeconds(random.Next(-99, 99)),
            (ulong)random.NextInt64() * 2,
            random.GetItems<decimal?>([3m, 3.00m, decimal.MaxValue, null], 1)[0]);
    }
}
