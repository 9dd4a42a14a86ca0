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
    private static readonly Table s_racers = new(
        "The paper's race",
        "Counts with one to three point, range or set filters, on one thread. Times are geometric means. Bits are the senior bits that cause a hop: the key's length less the threshold.",
        "Store | Queries | R | Crawler, µs | Frog, µs | Grasshopper, µs | Over the better of those | Best bits of the sweep | Over that best");

    private static readonly Table s_filters = new(
        "The paper's race by kind of filter", "The crawler's time over the grasshopper's.", "Store | One filter | Two | Three | Points | Ranges | Sets");

    private static readonly Table s_sweep = new("The paper's race by threshold", "Geometric mean µs for each number of bits.", "Store | Sweep");

    public static void Run(Fixture<Call> fixture, RacePlot plot)
    {
        // A key at a time is far slower than a cube, so those stores get a tenth of the rows.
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
                Run(fixture, Track.Of(isWarm ? "Warm cube" : "Cube, a tenth cached", fixture.Data, cube), isWarm ? all : all / 3, plot);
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

    // Each of the nine pairings of a kind and a number of filters gets the same share.
    private static Query[] Queries(Fixture<Call> fixture, int seed, int count)
    {
        var generator = new QueryGenerator(fixture.Survey, seed);
        return [.. Enumerable.Range(0, Math.Max(1, count / 9) * 9).Select(i => generator.Next(Shape.Count, 1 + (i % 3), (FilterKind)(i / 3 % 3)))];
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

    // Racers take turns by the query, so that the machine's moods fall on all alike. Each starts elsewhere in the list, so that
    // none finds in a cache what the one before it has just read.
    private static Timing[][] Time(IEngine[] racers, Query[] queries)
    {
        Timing[][] timings = [.. racers.Select(_ => new Timing[queries.Length])];
        int[] order = [.. Enumerable.Range(0, racers.Length)];
        var random = new Random(3);
        for (int step = 0; step < queries.Length; step++)
        {
            random.Shuffle(order);
            foreach (int racer in order)
            {
                int i = (step + (racer * queries.Length / racers.Length)) % queries.Length;
                timings[racer][i] = Race.Time(racers[racer], queries[i]);
            }
        }

        return timings;
    }
}
