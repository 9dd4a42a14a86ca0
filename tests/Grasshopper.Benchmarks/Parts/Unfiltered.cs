using Grasshopper.Benchmarks.Engines;
using Grasshopper.Benchmarks.Harness;
using Grasshopper.Benchmarks.Queries;
using Grasshopper.Linq;
using static Grasshopper.Benchmarks.Harness.Figures;

namespace Grasshopper.Benchmarks.Parts;

/// <summary>Aggregates and groupings of the whole data, where there is nothing to hop over.</summary>
internal static class Unfiltered
{
    private const int Rounds = 5;

    private static readonly Table s_table = new(
        "Without a filter",
        $"Medians of {Rounds} runs. Each query meets the set-up of DuckDB that is fastest for it.",
        "Data | Query | Grasshopper, µs | DuckDB, µs | Ratio | Fastest set-up");

    public static void Run<T>(Fixture<T> fixture)
    {
        DuckDbEngine<T>[] duckDb = fixture.OpenDuckDb();
        if (duckDb.Length == 0)
        {
            return;
        }

        Query[] queries =
        [
            .. from shape in fixture.Settings.Shapes.Concat([Shape.Min, Shape.Max, Shape.Average])
               from key in Enumerable.Range(0, shape == Shape.GroupBy ? fixture.Data.Dimensions.Length : 1)
               select new Query(shape, key, []),
        ];
        using Cube<T> cube = fixture.OpenCube();
        IEngine[] engines = [new CubeEngine<T>(fixture.Data, cube), .. duckDb];
        Timing[][] timings = Race.Run(
            [.. engines.Select(engine => new Entrant(engine))], queries, [.. Enumerable.Repeat(queries, Rounds).SelectMany(round => round)]);
        fixture.Remember(timings[1]);
        foreach (Query query in queries)
        {
            (string Name, double Median)[] medians = [.. engines.Zip(timings, (engine, all) =>
                (engine.Name, fixture.Check(engine.Name, Array.FindAll(all, timing => timing.Query == query)).Median()))];
            (string name, double best) = medians.Skip(1).MinBy(setUp => setUp.Median);
            fixture.Report.Row(s_table, fixture.Data, fixture.Describe(query), medians[0].Median, best, Times(best / medians[0].Median), name);
        }

        Array.ForEach(duckDb, engine => engine.Dispose());
    }
}
