using Grasshopper.Benchmarks.Engines;
using Grasshopper.Benchmarks.Harness;
using Grasshopper.Benchmarks.Queries;
using Grasshopper.Linq;
using Grasshopper.Storage.Faster;
using static Grasshopper.Benchmarks.Harness.Figures;

namespace Grasshopper.Benchmarks.Parts;

/// <summary>What Optimize gains for a workload that keeps to three of the sixteen dimensions.</summary>
internal static class Learning
{
    private const int TrainingSeed = 3;

    private static readonly int[] s_used = [1, 4, 8];

    private static readonly Table s_table = new(
        "A learned layout",
        "A new cube serves the workload's sums on D2, D5 and D9 only, and is optimized. Unseen queries of the same kind then run on it " +
        "and on a copy from before. Rows scanned are plain means, and times geometric means.",
        "Data | Filters a query | Estimate before | Estimate after | Rows scanned before | Rows scanned after | Fewer | µs before | µs after | Faster | Optimize, s");

    public static void Run<T>(Fixture<T> fixture)
    {
        // Not the kept cube, which remembers the filters of other parts.
        string[] directories = [fixture.Scratch(), fixture.Scratch(), fixture.Scratch()];
        Fixture<T>.LoadCube(directories[0], fixture.Data.Rows());
        using Cube<T> original = FasterCube.Open<T>(directories[0]);
        original.Backup(directories[1]);
        original.Backup(directories[2]);
        Measure(fixture, original, directories[1], "1 to 3", i => 1 + (i % 3));
        Measure(fixture, original, directories[2], "3", _ => 3);
    }

    private static void Measure<T>(Fixture<T> fixture, Cube<T> original, string copy, string kind, Func<int, int> filters)
    {
        using Cube<T> cube = FasterCube.Open<T>(copy);
        (CubeEngine<T> before, CubeEngine<T> after) = (new(fixture.Data, original), new(fixture.Data, cube, "Grasshopper, optimized"));
        Array.ForEach(Draw(TrainingSeed), query => Race.Time(after, query));
        LayoutAdvice? advice = null;
        double seconds = Race.Seconds(() => advice = cube.Optimize());
        Report.Progress($"{advice}");

        Query[] unseen = Draw(QueryGenerator.TimedSeed);
        Timing[][] timings = Race.Run([new Entrant(before), new Entrant(after)], Draw(QueryGenerator.WarmUpSeed), unseen);
        (double slow, double fast) = (fixture.Check(before.Name, timings[0]).GeometricMean(), fixture.Check(after.Name, timings[1]).GeometricMean());
        (double many, double few) = (unseen.Average(query => before.Profile(query).RowsScanned), unseen.Average(query => after.Profile(query).RowsScanned));
        fixture.Report.Row(
            s_table, fixture.Data, kind, advice!.RowsScannedBefore, advice.RowsScannedAfter, many, few, Times(many / few), slow, fast, Times(slow / fast), seconds);

        Query[] Draw(int seed)
        {
            var generator = new QueryGenerator(fixture.Survey, seed);
            return [.. Enumerable.Range(0, fixture.Settings.Queries).Select(i => generator.Next(Shape.Sum, filters(i), among: s_used))];
        }
    }
}
