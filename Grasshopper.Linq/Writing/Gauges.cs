using System.Diagnostics.Metrics;
using System.Runtime.CompilerServices;
using Grasshopper.Linq.Storage;
using Grasshopper.Linq.Telemetry;

namespace Grasshopper.Linq.Writing;

/// <summary>Reports the size of each open cube whenever a collector asks.</summary>
internal static class Gauges
{
    // Weak, so that a cube in memory that is never disposed can still be collected.
    private static readonly ConditionalWeakTable<Engine, object?> Engines = [];

    static Gauges()
    {
        Gauge("grasshopper.rows", "{row}", "The rows in the cube.", (_, snapshot) => MergePolicy.LiveRows(snapshot.Segments));
        Gauge("grasshopper.segments", "{segment}", "The segments that a query visits.", (_, snapshot) => snapshot.Segments.Length);
        Gauge("grasshopper.merge.backlog", "{row}", "The rows that are due to be merged, or being merged.", (_, snapshot) => MergePolicy.LiveRows(MergePolicy.Routine(snapshot)));
        Gauge("grasshopper.cache.size", "By", "The memory that the page cache holds.", (engine, _) => engine.Resources.Cache.CachedBytes, engine => engine.Resources.Cache);
    }

    public static void Watch(Engine engine) => Engines.Add(engine, null);

    private static void Gauge(string name, string unit, string description, Func<Engine, Snapshot, long> read, Func<Engine, object>? subject = null) =>
        Instruments.Meter.CreateObservableUpDownCounter(name, () => Observe(read, subject ?? (engine => engine)), unit, description);

    // Cubes of one row type share a tag, and so are added up. What several of them share counts once.
    private static IEnumerable<Measurement<long>> Observe(Func<Engine, Snapshot, long> read, Func<Engine, object> subject)
    {
        Dictionary<KeyValuePair<string, object?>, long> totals = [];
        HashSet<object> seen = [];
        foreach ((Engine engine, _) in Engines)
        {
            try
            {
                using Snapshot snapshot = engine.Acquire();
                KeyValuePair<string, object?> tag = engine.Resources.Telemetry.Tag;
                totals[tag] = totals.GetValueOrDefault(tag) + (seen.Add(subject(engine)) ? read(engine, snapshot) : 0);
            }
            catch (ObjectDisposedException)
            {
                Engines.Remove(engine);
            }
        }

        return totals.Select(total => new Measurement<long>(total.Value, total.Key));
    }
}
