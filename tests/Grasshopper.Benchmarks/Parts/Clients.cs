using System.Diagnostics;
using Grasshopper.Benchmarks.Engines;
using Grasshopper.Benchmarks.Harness;
using Grasshopper.Benchmarks.Queries;
using Grasshopper.Linq;
using static Grasshopper.Benchmarks.Harness.Figures;

namespace Grasshopper.Benchmarks.Parts;

/// <summary>Throughput when many threads query one cube.</summary>
internal static class Clients
{
    private const int Rounds = 3;

    private static readonly Table s_table = new(
        "Concurrent clients",
        $"Each client runs the workload's sums over and over. Medians of {Rounds} turns. " +
        "The lone client's cube is held to one thread, and the eight share a cube with default options.",
        "Data | One client, queries/s | Eight clients, queries/s | Ratio");

    public static void Run<T>(Fixture<T> fixture)
    {
        var oneThread = new CubeOptions { MaxDegreeOfParallelism = 1 };
        (double One, double Eight)[] turns =
            [.. Enumerable.Range(0, Rounds).Select(_ => (Throughput(fixture, 1, oneThread), Throughput(fixture, 8, null)))];
        (double one, double eight) = (turns.Select(turn => turn.One).Median(), turns.Select(turn => turn.Eight).Median());
        fixture.Report.Row(s_table, fixture.Data, one, eight, Times(eight / one));
    }

    private static double Throughput<T>(Fixture<T> fixture, int clients, CubeOptions? options)
    {
        using Cube<T> cube = fixture.OpenCube(options);
        var engine = new CubeEngine<T>(fixture.Data, cube);
        Query[] queries = fixture.Queries(Shape.Sum);
        Race.WarmUp(new Entrant(engine), fixture.WarmUp(Shape.Sum));

        Func<IEnumerable<Line>>[] work = Array.ConvertAll(queries, engine.Prepare);
        var clock = Stopwatch.StartNew();
        Task<List<Timing>>[] running =
            [.. Enumerable.Range(0, clients).Select(client => Task.Factory.StartNew(() => Serve(client), TaskCreationOptions.LongRunning))];
        double throughput = running.Sum(client => client.Result.Count) / clock.Elapsed.TotalSeconds;
        fixture.Check($"Grasshopper with {clients} clients", [.. running.SelectMany(client => client.Result).Distinct()]);
        return throughput;

        // Clients finish whole passes, so that all run the same mix. They start apart, so that none warms the cache for another.
        List<Timing> Serve(int client)
        {
            List<Timing> done = [];
            while (done.Count % work.Length != 0 || clock.ElapsedMilliseconds < 2_000)
            {
                int next = (done.Count + (client * work.Length / clients)) % work.Length;
                done.Add(new Timing(queries[next], 0, Answer.Of(work[next]())));
            }

            return done;
        }
    }
}
