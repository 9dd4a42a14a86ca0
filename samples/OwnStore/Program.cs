using System.Diagnostics;
using Grasshopper.Linq;
using Grasshopper.Linq.Ordered;
using OwnStore;

// Meter readings. The four coordinates make the key, and the value is the watt-hours used.
KeyCurve curve = new(CubeLayout.Interleaved, ("Meter", 14), ("Day", 10), ("Slot", 6), ("Tariff", 2));
Random random = new(1);
Reading[] readings = [.. Enumerable.Range(0, 500_000)
    .Select(_ => new Reading((uint)random.Next(1 << 14), (uint)random.Next(1 << 10), (uint)random.Next(48), (uint)random.Next(4), random.Next(2_000)))
    .DistinctBy(KeyOf)];
(UInt128 Key, int Value)[] entries = [.. readings.Select(r => (Key: KeyOf(r), r.WattHours)).OrderBy(entry => entry.Key)];

// Each question also comes as a predicate, to check the answers.
(string Text, KeyMatcher Matcher, Func<Reading, bool> Predicate)[] questions =
[
    ("One meter", curve.All.Point("Meter", 4242), r => r.Meter == 4242),
    ("A month of evenings", curve.All.Range("Day", 300, 329).Range("Slot", 36, 43), r => r is { Day: >= 300 and <= 329, Slot: >= 36 and <= 43 }),
    ("Three days on one tariff", curve.All.Set("Day", 7, 400, 901).Point("Tariff", 2), r => r is { Day: 7 or 400 or 901, Tariff: 2 }),
];

int wrong = 0;
DirectoryInfo directory = Directory.CreateTempSubdirectory("grasshopper-own-store-");
try
{
    Race("SortedSet", new SortedSetStore(entries).OpenCursor);
    if (LmdbStore.IsAvailable)
    {
        using LmdbStore lmdb = new(directory.FullName, entries);
        Race("LMDB", lmdb.OpenCursor);
    }
    else
    {
        Console.Error.WriteLine(LmdbStore.Missing);
    }
}
finally
{
    directory.Delete(recursive: true);
}

return wrong == 0 ? 0 : 1;

UInt128 KeyOf(Reading r) => curve.Encode(r.Meter, r.Day, r.Slot, r.Tariff);

void Race(string name, Func<IKeyCursor<int>> openCursor)
{
    // Sixteen partitions, which two threads may share.
    OrderedStore<int> store = new(curve, openCursor, curve.Split(entries.Length, seniorBits: 4)) { MaxDegreeOfParallelism = 2 };
    store = store with { ScanToSeek = store.MeasureScanToSeek() };
    Console.WriteLine($"{name}: {entries.Length:N0} keys of {curve.Length} bits, R = {store.ScanToSeek:G2}");
    foreach ((string text, KeyMatcher matcher, Func<Reading, bool> predicate) in questions)
    {
        long expected = readings.Where(predicate).Sum(r => (long)r.WattHours);
        IReadOnlyList<PartitionPlan> plans = store.Explain(matcher);
        Console.WriteLine($"\n  {text}: {expected:N0} Wh");
        Console.WriteLine($"    {plans.Count} of 16 partitions can match. The first has {plans[0]}.");
        Time("Crawler", store with { Threshold = curve.Length }, matcher, expected);
        Time("Frog", store with { Threshold = 0 }, matcher, expected);
        Time("Grasshopper", store, matcher, expected);
    }

    Console.WriteLine();
}

void Time(string racer, OrderedStore<int> store, KeyMatcher matcher, long expected)
{
    (TimeSpan best, long total) = (TimeSpan.MaxValue, 0);
    for (int run = 0; run < 20; run++)
    {
        long start = Stopwatch.GetTimestamp();
        total = store.Search(matcher, () => 0L, (sum, _, wattHours) => sum + wattHours, (a, b) => a + b);
        best = TimeSpan.FromTicks(Math.Min(best.Ticks, Stopwatch.GetElapsedTime(start).Ticks));
    }

    wrong += total == expected ? 0 : 1;
    Console.WriteLine($"    {racer,-12}{best.TotalMicroseconds,8:N0} µs{(total == expected ? "" : $"  WRONG: {total:N0}")}");
}

internal sealed record Reading(uint Meter, uint Day, uint Slot, uint Tariff, int WattHours);
