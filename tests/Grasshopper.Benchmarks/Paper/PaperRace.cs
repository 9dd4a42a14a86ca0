using System.Diagnostics;
using Grasshopper.Benchmarks.Data;
using Grasshopper.Benchmarks.Engines;
using Grasshopper.Benchmarks.Harness;
using Grasshopper.Benchmarks.Queries;
using Grasshopper.Linq;
using OwnStore;
using static Grasshopper.Benchmarks.Harness.Figures;

namespace Grasshopper.Benchmarks.Paper;

/// <summary>The paper's race: the crawler, the frog, the grasshopper and a sweep of thresholds count calls on four stores.</summary>
internal static class PaperRace
{
    // Of three kinds and three numbers of filters. Each pairing gets the same share of the queries.
    private const int Pairings = 9;

    private static readonly Table s_racers = new(
        "The paper's race",
        "Counts with one to three point, range or set filters, on one thread. Times are geometric means. Bits are the senior bits that cause a hop: the key's length less the threshold.",
        "Store | Queries | R | Crawler, µs | Frog, µs | Grasshopper, µs | Over the better of those | Best bits of the sweep | Over that best");

    private static readonly Table s_filters = new(
        "The paper's race by kind of filter", "The crawler's time over the grasshopper's.", "Store | One filter | Two | Three | Points | Ranges | Sets");

    private static readonly Table s_sweep = new("The paper's race by threshold", "Geometric mean µs for each number of bits.", "Store | Sweep");

    public static void Run(Fixture<Call> fixture, RacePlot plot)
    {
        // A key at a time is far slower than a cube, so those stores get a tenth of the rows and a third of the queries.
        using Fixture<Call> smaller = fixture.Resize(fixture.Data.Count / 10);
        Lazy<(UInt128, int)[]> entries = new(() => OwnStoreEngine.Entries(smaller.Data));
        int all = fixture.Settings.Queries;
        foreach (string store in fixture.Settings.Stores)
        {
            if (store == "sorted-set")
            {
                Run(smaller, Track.Of("SortedSet", new SortedSetStore(entries.Value).OpenCursor, smaller.Data.Count), all / 3, plot);
            }
            else if (store == "lmdb" && !LmdbStore.IsAvailable)
            {
                Report.Progress(LmdbStore.Missing);
            }
            else if (store == "lmdb")
            {
                using LmdbStore lmdb = new(Directory.CreateDirectory(smaller.Scratch()).FullName, entries.Value);
                Run(smaller, Track.Of("LMDB", lmdb.OpenCursor, smaller.Data.Count), all / 3, plot);
            }
            else
            {
                bool isWarm = store == "warm-cube";
                CubeOptions options = new() { MaxDegreeOfParallelism = 1 };
                using Cube<Call> cube = fixture.OpenCube(isWarm ? options : options with { MemoryBudget = Math.Max(1 << 20, Workspace.SizeOf(fixture.CubeDirectory) / 10) });
                Run(fixture, Track.Of(isWarm ? "Warm cube" : "Cube, a tenth cached", fixture.Data, cube), all, plot);
            }
        }
    }

    private static void Run(Fixture<Call> fixture, Track track, int count, RacePlot plot)
    {
        string store = $"{track.Name} ({fixture.Data.Count / 1e6:0.###}M)";
        Report.Progress($"The race on {store}");
        Query[] queries = Queries(fixture, QueryGenerator.TimedSeed, count);
        WarmUp(track, Queries(fixture, QueryGenerator.WarmUpSeed, count));
        Timing[][] timings = [.. Time(track.Racers, queries).Zip(track.Racers, (times, racer) => fixture.Check($"{racer.Name} on {store}", times))];

        double[] means = [.. timings.Select(times => times.GeometricMean())];
        (double crawler, double frog, double grasshopper) = (means[0], means[1], means[2]);
        (int Bits, double Mean)[] sweep = [.. track.Sweep.Zip(means[3..], (racer, mean) => (racer.Bits, mean))];
        (int bestBits, double best) = sweep.MinBy(point => point.Mean);
        fixture.Report.Row(
            s_racers, store, queries.Length, $"{track.ScanToSeek():G2}", crawler, frog, grasshopper, Times(grasshopper / Math.Min(crawler, frog)), bestBits, Times(grasshopper / best));
        fixture.Report.Row(s_sweep, store, string.Join(", ", sweep.Select(point => $"{point.Bits}: {Number(point.Mean)}")));

        double[] gains = timings[0].Over(timings[2]);
        fixture.Report.Row(s_filters, [store, .. Enumerable.Range(0, 3).Select(size => Gain(i => i % 3 == size)), .. Enumerable.Range(0, 3).Select(kind => Gain(i => i / 3 % 3 == kind))]);
        plot.Add(store, crawler, frog, grasshopper, sweep);

        string Gain(Func<int, bool> among) => Times(gains.Where((_, i) => among(i)).GeometricMean());
    }

    private static Query[] Queries(Fixture<Call> fixture, int seed, int count)
    {
        var generator = new QueryGenerator(fixture.Survey, seed);
        return [.. Enumerable.Range(0, Math.Max(1, count / Pairings) * Pairings).Select(i => generator.Next(Shape.Count, 1 + (i % 3), (FilterKind)(i / 3 % 3)))];
    }

    private static void WarmUp(Track track, Query[] queries)
    {
        GC.Collect();
        Race.WarmUp(new Entrant(track.Grasshopper, WarmUps: 30), queries);
        var clock = Stopwatch.StartNew();
        for (int i = 0; clock.Elapsed.TotalSeconds < (track.IsReady() ? 2 : 30); i++)
        {
            track.Racers[i % track.Racers.Length].Prepare(queries[i % queries.Length])();
        }
    }

    // Short turns let the machine's moods fall on all racers alike. Under a small budget a query takes twenty times as long if its
    // columns are not cached, so every racer runs the same queries in the same order, after the same one that is not timed.
    private static Timing[][] Time(IEngine[] racers, Query[] queries)
    {
        Timing[][] timings = [.. racers.Select(_ => new Timing[queries.Length])];
        int[] order = [.. Enumerable.Range(0, racers.Length)];
        var random = new Random(3);
        foreach (int[] turn in Enumerable.Range(0, queries.Length).Chunk(Pairings))
        {
            random.Shuffle(order);
            foreach (int racer in order)
            {
                racers[racer].Prepare(queries[turn[^1]])();
                Array.ForEach(turn, i => timings[racer][i] = Race.Time(racers[racer], queries[i]));
            }
        }

        return timings;
    }
}
