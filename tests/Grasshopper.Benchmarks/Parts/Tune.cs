using Grasshopper.Benchmarks.Engines;
using Grasshopper.Benchmarks.Harness;
using Grasshopper.Benchmarks.Queries;
using Grasshopper.Linq;
using static Grasshopper.Benchmarks.Harness.Figures;

namespace Grasshopper.Benchmarks.Parts;

/// <summary>The workload on the cube alone, broken down to show where its time goes. On a kept directory it takes seconds.</summary>
internal static class Tune
{
    private static readonly Table s_breakdown = new(
        "The cube by kind of query",
        "Times are geometric means, and the counts from Profile are plain means. Kinds and dimensions are those of queries with one filter.",
        "Data | Shape | Queries | How many | µs | Slowest, µs | Rows scanned | Rows matched | Hops | KB read | ns per row scanned | GB/s");

    private static readonly Table s_slowest = new(
        "The slowest queries", "Five of each shape.", "Data | Query | µs | Rows scanned | Rows matched | Lines");

    public static void Run<T>(Fixture<T> fixture)
    {
        using Cube<T> cube = fixture.OpenCube();
        var engine = new CubeEngine<T>(fixture.Data, cube);
        foreach (Shape shape in fixture.Settings.Shapes)
        {
            Timing[] timings = fixture.Check(engine.Name, Race.Run(engine, fixture.WarmUp(shape), fixture.Queries(shape)));
            (Timing Timing, ScanProfile Profile)[] runs = [.. timings.Select(timing => (timing, engine.Profile(timing.Query)))];
            foreach (var kind in runs.SelectMany(run => KindsOf(fixture, run.Timing.Query), (run, kind) => (run, kind))
                .OrderBy(pair => pair.kind.Order).GroupBy(pair => pair.kind.Name, pair => pair.run))
            {
                double microseconds = kind.Average(run => run.Timing.Microseconds);
                (double scanned, double bytes) = (kind.Average(run => run.Profile.RowsScanned), kind.Average(run => run.Profile.BytesRead));
                fixture.Report.Row(
                    s_breakdown, fixture.Data, $"{shape}", kind.Key, kind.Count(),
                    kind.Select(run => run.Timing).GeometricMean(), kind.Max(run => run.Timing.Microseconds),
                    Percent(scanned / fixture.Data.Count), Percent(kind.Average(run => run.Profile.RowsMatched) / fixture.Data.Count),
                    kind.Average(run => run.Profile.Hops), bytes / 1024,
                    scanned == 0 ? "" : $"{microseconds * 1000 / scanned:N3}", bytes / microseconds / 1000);
            }

            foreach ((Timing timing, ScanProfile profile) in runs.OrderByDescending(run => run.Timing.Microseconds).Take(5))
            {
                fixture.Report.Row(
                    s_slowest, fixture.Data, fixture.Describe(timing.Query), timing.Microseconds,
                    profile.RowsScanned, profile.RowsMatched, timing.Answer.Lines);
            }
        }
    }

    private static IEnumerable<(int Order, string Name)> KindsOf<T>(Fixture<T> fixture, Query query)
    {
        yield return (0, "all");
        yield return (query.Filters.Length, query.Filters.Length == 1 ? "1 filter" : $"{query.Filters.Length} filters");
        if (query.Filters is [Filter only])
        {
            yield return (10 + (int)only.Kind, $"a {only.Kind}".ToLowerInvariant());
            yield return (100 + only.Dimension, $"on {fixture.Data.Dimensions[only.Dimension].Name}");
        }

        if (query.Shape == Shape.GroupBy)
        {
            yield return (200 + query.GroupBy, $"by {fixture.Data.Dimensions[query.GroupBy].Name}");
        }
    }
}
