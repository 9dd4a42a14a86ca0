using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Runtime.CompilerServices;
using Grasshopper.Linq.Storage;
using Grasshopper.Linq.Writing;

namespace Grasshopper.Linq.Telemetry;

/// <summary>What one cube reports apart from its queries: its merges, its failures, and its size whenever a collector asks.</summary>
internal sealed class CubeTelemetry(Type rowType)
{
    // Weak, so that a cube in memory that is never disposed can still be collected.
    private static readonly ConditionalWeakTable<Engine, object?> Engines = [];

    static CubeTelemetry()
    {
        Gauge("grasshopper.rows", "{row}", "The rows in the cube.", (_, snapshot) => MergePolicy.LiveRows(snapshot.Segments));
        Gauge("grasshopper.segments", "{segment}", "The segments that a query visits.", (_, snapshot) => snapshot.Segments.Length);
        Gauge("grasshopper.merge.backlog", "{row}", "The rows that are due to be merged, or being merged.", (_, snapshot) => MergePolicy.LiveRows(MergePolicy.Routine(snapshot)));
        Gauge("grasshopper.cache.size", "By", "The memory that the page cache holds.", (engine, _) => engine.Resources.Cache.CachedBytes);
    }

    /// <summary>Gives the segments and rows that were rewritten, and the time taken.</summary>
    public event Action<int, long, TimeSpan>? Merged;

    /// <summary>A merge has no filter, so its exception may be shown whole.</summary>
    public event Action<Exception>? MergeFailed;

    public string Name { get; } = rowType.Name;

    public KeyValuePair<string, object?> Tag => new(Instruments.CubeTag, Name);

    public static void Watch(Engine engine) => Engines.Add(engine, null);

    public void ReportMerge(StoredSegment[] inputs, long startTimestamp)
    {
        (TimeSpan duration, long rows) = (Stopwatch.GetElapsedTime(startTimestamp), MergePolicy.LiveRows(inputs));
        Shielded(() =>
        {
            Instruments.MergeDuration.Record(duration.TotalSeconds, Tag);
            using Activity? span = Instruments.EndedSpan($"Merge {Name}", default, duration);
            span?.SetTag(Instruments.CubeTag, Name).SetTag("grasshopper.segments", inputs.Length).SetTag("grasshopper.rows", rows);
        });
        Shielded(() => Merged?.Invoke(inputs.Length, rows, duration));
    }

    public void ReportFailedMerge(Exception error)
    {
        // Closing the cube ends a merge in this way, which is no failure.
        if (error is not ObjectDisposedException)
        {
            Shielded(() => Instruments.BackgroundFailures.Add(1, Tag, new(Instruments.OperationTag, "Merge"), new(Instruments.ErrorTag, error.GetType().FullName)));
            Shielded(() => MergeFailed?.Invoke(error));
        }
    }

    // A logger on a full disk throws too. On the merging thread that would end the process, and there is no one left to tell.
    private static void Shielded(Action report)
    {
        try
        {
            report();
        }
        catch (Exception)
        {
        }
    }

    private static void Gauge(string name, string unit, string description, Func<Engine, Snapshot, long> read) =>
        Instruments.Meter.CreateObservableUpDownCounter(name, () => Observe(read), unit, description);

    // Cubes of one row type share a tag, and so are added up.
    private static IEnumerable<Measurement<long>> Observe(Func<Engine, Snapshot, long> read)
    {
        Dictionary<KeyValuePair<string, object?>, long> totals = [];
        foreach ((Engine engine, _) in Engines)
        {
            try
            {
                using Snapshot snapshot = engine.Acquire();
                KeyValuePair<string, object?> tag = engine.Resources.Telemetry.Tag;
                totals[tag] = totals.GetValueOrDefault(tag) + read(engine, snapshot);
            }
            catch (ObjectDisposedException)
            {
                Engines.Remove(engine);
            }
        }

        return totals.Select(total => new Measurement<long>(total.Value, total.Key));
    }
}
