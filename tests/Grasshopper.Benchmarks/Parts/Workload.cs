using Grasshopper.Benchmarks.Engines;
using Grasshopper.Benchmarks.Harness;
using Grasshopper.Benchmarks.Queries;
using Grasshopper.Linq;
using static Grasshopper.Benchmarks.Harness.Figures;

namespace Grasshopper.Benchmarks.Parts;

/// <summary>The ad-hoc queries, on the cube and on every peer.</summary>
internal static class Workload
{
    private static readonly Table s_headline = new(
        "Against DuckDB at its best",
        "Geometric means. DuckDB's best is the fastest of its set-ups for that data and shape. A ratio is its time over ours.",
        "Data | Shape | Grasshopper, µs | DuckDB, µs | Ratio | Worst ratio | DuckDB won | Fastest set-up");

    private static readonly Table s_peers = new(
        "Every peer",
        "A peer that ran fewer queries ran the first ones, and is compared on those alone.",
        "Data | Shape | Engine | Queries | Geometric mean, µs | Slowest, µs | Ratio | Worst ratio | Peer won");

    public static void Run<T>(Fixture<T> fixture, Chart chart)
    {
        Settings settings = fixture.Settings;
        using Cube<T> cube = fixture.OpenCube();
        DuckDbEngine<T>[] duckDb = fixture.OpenDuckDb();
        using SqliteEngine<T>? sqlite = settings.Peers.Contains("sqlite") ? new(fixture.Data, fixture.SqliteFile) : null;
        List<Entrant> entrants = [new(new CubeEngine<T>(fixture.Data, cube)), .. duckDb.Select(engine => new Entrant(engine, WarmUps: 60))];
        if (settings.Peers.Contains("crawler"))
        {
            // It reads the same pages as the grasshopper. With DuckDB between them, neither warms the processor's cache for the other.
            var crawler = new CubeEngine<T>(fixture.Data, cube.WithStrategy(ScanStrategy.Crawler), "Our crawler");
            entrants.Insert(1 + (duckDb.Length / 2), new(crawler));
        }

        if (sqlite is not null)
        {
            entrants.Add(new(sqlite, settings.SlowQueries, WarmUps: 3));
        }

        if (settings.Peers.Contains("linq"))
        {
            entrants.Add(new(new ObjectsEngine<T>(fixture.Data), settings.SlowQueries, WarmUps: 3));
        }

        foreach (Shape shape in settings.Shapes)
        {
            Timing[][] timings = Race.Run(entrants, fixture.WarmUp(shape), fixture.Queries(shape));
            (IEngine Engine, Timing[] Timings)[] results = [.. entrants.Select(entrant => entrant.Engine).Zip(timings)];
            AgainstDuckDb(fixture, chart, shape, timings[0], [.. results.Where(result => result.Engine is DuckDbEngine<T>)]);
            foreach ((IEngine engine, Timing[] theirs) in results)
            {
                fixture.Check(engine.Name, theirs);
                double[] ratios = theirs.Over(timings[0]);
                object[] comparison = theirs == timings[0]
                    ? ["", "", ""]
                    : [Times(ratios.GeometricMean()), Times(ratios.Min()), ratios.Count(ratio => ratio < 1)];
                double slowest = theirs.Max(timing => timing.Microseconds);
                fixture.Report.Row(s_peers, [fixture.Data, $"{shape}", engine.Name, theirs.Length, theirs.GeometricMean(), slowest, .. comparison]);
                if (theirs != timings[0] && engine is not DuckDbEngine<T>)
                {
                    chart.Add($"{fixture.Data}, {shape}", engine.Name, ratios.GeometricMean());
                }
            }
        }

        Array.ForEach(duckDb, engine => engine.Dispose());
    }

    private static void AgainstDuckDb<T>(Fixture<T> fixture, Chart chart, Shape shape, Timing[] ours, (IEngine Engine, Timing[] Timings)[] setUps)
    {
        if (setUps.Length == 0)
        {
            return;
        }

        fixture.Remember(setUps[0].Timings);
        (IEngine engine, Timing[] best) = setUps.MinBy(setUp => setUp.Timings.GeometricMean());
        double[] ratios = best.Over(ours);
        fixture.Report.Row(
            s_headline, fixture.Data, $"{shape}", ours.GeometricMean(), best.GeometricMean(), Times(ratios.GeometricMean()), Times(ratios.Min()),
            $"{ratios.Count(ratio => ratio < 1)} of {ratios.Length}", engine.Name);
        chart.Add($"{fixture.Data}, {shape}", "DuckDB at its best", ratios.GeometricMean());
        Report.Progress($"{fixture.Data}: {shape} is at {Times(ratios.GeometricMean())} DuckDB's speed");
    }
}
