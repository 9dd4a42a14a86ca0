using Grasshopper.Benchmarks.Harness;
using Grasshopper.Benchmarks.Queries;
using static Grasshopper.Benchmarks.Harness.Figures;

namespace Grasshopper.Benchmarks.Parts;

/// <summary>The time that a new process takes to open its data and answer one query.</summary>
internal static class Startup
{
    private const int Processes = 9;

    private static readonly Table s_table = new(
        "From process start to the first answer",
        $"Medians of {Processes} processes, each with another of the workload's sums. " +
        "Files are in the system's cache. DuckDB has the faster of its two files.",
        "Data | Grasshopper, ms | DuckDB, ms | Ratio | A process with no engine, ms");

    public static void Run<T>(Fixture<T> fixture)
    {
        (Errand Errand, string Path)[] starts =
        [
            (Errand.FirstAnswerOfCube, fixture.CubeDirectory),
            (Errand.FirstAnswerOfDuckDb, fixture.DuckDbFile(sorted: false)),
            (Errand.FirstAnswerOfDuckDb, fixture.DuckDbFile(sorted: true)),
            (Errand.Nothing, ""),
        ];

        // The first round is not counted: it brings the programs' own files into the cache.
        Query[] queries = [fixture.WarmUp(Shape.Sum)[0], .. fixture.Queries(Shape.Sum).Take(Processes)];
        double[][] rounds = Array.ConvertAll(queries, query => Array.ConvertAll(starts, start =>
        {
            Child child = Child.Run(start.Errand, fixture.Data, start.Path, [], start.Errand == Errand.Nothing ? [] : [query]);
            fixture.Check($"{start.Errand}", child.Timings);
            return child.FirstLine.TotalMilliseconds;
        }));
        double[] medians = [.. starts.Select((_, start) => rounds.Skip(1).Select(round => round[start]).Median())];
        double duckDb = Math.Min(medians[1], medians[2]);
        fixture.Report.Row(s_table, fixture.Data, medians[0], duckDb, Times(duckDb / medians[0]), medians[3]);
    }
}
