using System.Diagnostics;
using System.Runtime;
using Grasshopper.Benchmarks.Engines;
using Grasshopper.Benchmarks.Queries;

namespace Grasshopper.Benchmarks.Harness;

internal sealed record Timing(Query Query, double Microseconds, Answer Answer);

/// <param name="Queries">How many of the queries it runs, from the first.</param>
/// <param name="WarmUps">The fewest queries that warm it up.</param>
internal sealed record Entrant(IEngine Engine, int Queries = int.MaxValue, int WarmUps = int.MaxValue);

internal static class Race
{
    public const int Batch = 30;

    /// <summary>Warms every engine up and then times each query once. Engines take turns by the batch, in a rotating order.</summary>
    public static Timing[][] Run(IReadOnlyList<Entrant> entrants, Query[] warmUp, Query[] queries)
    {
        GC.Collect();
        foreach (Entrant entrant in entrants)
        {
            WarmUp(entrant, warmUp);
        }

        Timing[][] timings = [.. entrants.Select(entrant => new Timing[Math.Min(entrant.Queries, queries.Length)])];
        for (int first = 0; first < queries.Length; first += Batch)
        {
            for (int turn = 0; turn < entrants.Count; turn++)
            {
                int runner = (turn + (first / Batch)) % entrants.Count;
                for (int i = first; i < Math.Min(first + Batch, timings[runner].Length); i++)
                {
                    timings[runner][i] = Time(entrants[runner].Engine, queries[i]);
                }
            }
        }

        return timings;
    }

    public static Timing[] Run(IEngine engine, Query[] warmUp, Query[] queries) => Run([new Entrant(engine)], warmUp, queries)[0];

    public static Timing Time(IEngine engine, Query query)
    {
        Func<IEnumerable<Line>> work = engine.Prepare(query);
        long start = Stopwatch.GetTimestamp();
        IEnumerable<Line> lines = work();
        double microseconds = (Stopwatch.GetTimestamp() - start) * 1e6 / Stopwatch.Frequency;
        return new Timing(query, microseconds, Answer.Of(lines));
    }

    public static double Seconds(Action work)
    {
        long start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    /// <summary>Runs queries until the JIT has been idle for half a second. An engine that keeps compiling gets five seconds.</summary>
    public static void WarmUp(Entrant entrant, Query[] queries)
    {
        (Stopwatch total, Stopwatch idle) = (Stopwatch.StartNew(), Stopwatch.StartNew());
        long compiled = 0;
        int least = Math.Min(entrant.WarmUps, queries.Length);
        for (int i = 0; i < least || (idle.ElapsedMilliseconds < 500 && total.ElapsedMilliseconds < 5_000); i++)
        {
            entrant.Engine.Prepare(queries[i % queries.Length])();
            if (JitInfo.GetCompiledMethodCount() is var now && now != compiled)
            {
                compiled = now;
                idle.Restart();
            }
        }
    }
}
