using System.Diagnostics;
using Grasshopper.Benchmarks.Data;
using Grasshopper.Benchmarks.Engines;
using Grasshopper.Benchmarks.Queries;
using Grasshopper.Linq;
using Grasshopper.Storage.Faster;

namespace Grasshopper.Benchmarks.Harness;

/// <summary>The side of <see cref="Child"/> that runs in the new process. It loads no engine but the one that it measures.</summary>
internal static class Errands
{
    public const long MemoryBudget = 256 << 20;

    public static void Run(Errand errand, string name, long rows, string path)
    {
        switch (name)
        {
            case "flights":
                Run(errand, new Flights("", rows), path);
                break;
            case "sales":
                Run(errand, new Sales(rows), path);
                break;
            default:
                Run(errand, new Calls(rows), path);
                break;
        }
    }

    private static void Run<T>(Errand errand, DataSet<T> data, string path)
    {
        (Query[] warmUp, Query[] queries) = (ReadQueries(), ReadQueries());
        long[] notes = errand switch
        {
            Errand.Time => Time(data, path, warmUp, queries),
            Errand.LoadWithinBudget => LoadWithinBudget(data, path, queries),
            Errand.FirstAnswerOfCube => AskCube(data, path, queries),
            Errand.FirstAnswerOfDuckDb => AskDuckDb(data, path, queries),
            _ => [0],
        };
        Console.WriteLine(string.Join(' ', notes));
    }

    private static long[] Time<T>(DataSet<T> data, string path, Query[] warmUp, Query[] queries)
    {
        using Cube<T> cube = FasterCube.Open<T>(path);
        Array.ForEach(Race.Run(new CubeEngine<T>(data, cube), warmUp, queries), Print);
        return [Report.VectorBits];
    }

    private static long[] LoadWithinBudget<T>(DataSet<T> data, string path, Query[] queries)
    {
        var options = new CubeOptions { MemoryBudget = MemoryBudget };
        var clock = Stopwatch.StartNew();
        List<long> notes = [];
        using (Cube<T> loading = FasterCube.Open<T>(path, options))
        {
            loading.AddRange(data.Rows());
            EndStep();
            loading.Compact();
        }

        EndStep();
        using Cube<T> cube = FasterCube.Open<T>(path, options);
        Ask(new CubeEngine<T>(data, cube), queries);
        EndStep();
        return [.. notes];

        void EndStep()
        {
            using var process = Process.GetCurrentProcess();
            notes.AddRange(clock.ElapsedMilliseconds, process.PeakWorkingSet64);
            clock.Restart();
        }
    }

    private static long[] AskCube<T>(DataSet<T> data, string path, Query[] queries)
    {
        using Cube<T> cube = FasterCube.Open<T>(path);
        Ask(new CubeEngine<T>(data, cube), queries);
        return [0];
    }

    private static long[] AskDuckDb<T>(DataSet<T> data, string path, Query[] queries)
    {
        using var duckDb = new DuckDbEngine<T>(data, path);
        Ask(duckDb, queries);
        return [0];
    }

    private static void Ask(IEngine engine, Query[] queries) => Array.ForEach(queries, query => Print(Race.Time(engine, query)));

    private static void Print(Timing timing) => Console.WriteLine($"{timing.Microseconds}\t{timing.Answer}");

    private static Query[] ReadQueries() => Array.ConvertAll(Console.ReadLine()!.Split('|', StringSplitOptions.RemoveEmptyEntries), Query.Parse);
}
