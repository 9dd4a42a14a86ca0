using Grasshopper.Benchmarks.Engines;
using Grasshopper.Benchmarks.Harness;
using Grasshopper.Benchmarks.Queries;
using Grasshopper.Linq;
using Grasshopper.Storage.Faster;
using static Grasshopper.Benchmarks.Harness.Figures;

namespace Grasshopper.Benchmarks.Parts;

/// <summary>How loading and scanning grow with ten times the rows.</summary>
internal static class Growth
{
    private const int Queries = 100;

    private static readonly Table s_table = new(
        "Ten times the rows",
        "Rows are generated as they load, and the time of generating them alone is given. " +
        $"Both sizes answer the same {Queries} sums with two point filters.",
        "Data | Load and compact, s | Generating alone, s | Rows scanned, mean | Rows scanned, geometric mean | Query, geometric mean µs");

    public static void Run<T>(Fixture<T> fixture)
    {
        using Fixture<T> larger = fixture.Resize(10 * fixture.Data.Count);
        (Query[] warmUp, Query[] queries) = (TwoPoints(QueryGenerator.WarmUpSeed), TwoPoints(QueryGenerator.TimedSeed));

        // Compiling the loader would otherwise count against the smaller load, and flatter the ratio.
        Fixture<T>.LoadCube(fixture.Scratch(), fixture.Data.Rows().Take(2_000_000));
        (double[] small, double[] large) = (Measure(fixture, warmUp, queries), Measure(larger, warmUp, queries));
        fixture.Report.Row(s_table, [$"{fixture.Data.Name}, growth", .. large.Zip(small, (after, before) => Times(after / before))]);

        Query[] TwoPoints(int seed)
        {
            var generator = new QueryGenerator(fixture.Survey, seed);
            return [.. Enumerable.Range(0, Queries).Select(_ => generator.Next(Shape.Sum, 2, FilterKind.Point))];
        }
    }

    private static double[] Measure<T>(Fixture<T> fixture, Query[] warmUp, Query[] queries)
    {
        string directory = fixture.Scratch();
        double generating = Race.Seconds(() => GC.KeepAlive(fixture.Data.Rows().Last()));
        double loading = Race.Seconds(() => Fixture<T>.LoadCube(directory, fixture.Data.Rows()));
        using Cube<T> cube = FasterCube.Open<T>(directory);
        var engine = new CubeEngine<T>(fixture.Data, cube);
        Timing[] timings = fixture.Check(engine.Name, Race.Run(engine, warmUp, queries));
        double[] scanned = [.. queries.Select(query => (double)engine.Profile(query).RowsScanned)];
        double typical = scanned.Select(rows => Math.Max(rows, 1)).GeometricMean();
        double[] figures = [loading, generating, scanned.Average(), typical, timings.GeometricMean()];
        fixture.Report.Row(s_table, [fixture.Data, .. figures.Cast<object>()]);
        return figures;
    }
}
