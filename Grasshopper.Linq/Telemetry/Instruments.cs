using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace Grasshopper.Linq.Telemetry;

/// <summary>
/// What every cube in the process reports through. A tag holds a name from the program or a count, and never a value from a
/// filter or a row. An exception's message may hold one, so only its type is reported.
/// </summary>
internal static class Instruments
{
    public const string Name = "Grasshopper";
    public const string CubeTag = "grasshopper.cube";
    public const string OperationTag = "grasshopper.operation";
    public const string ErrorTag = "error.type";

    private static readonly string? Version = typeof(Instruments).Assembly.GetName().Version?.ToString(3);

    public static readonly ActivitySource Source = new(Name, Version);
    public static readonly Meter Meter = new(Name, Version);

    // The usual buckets start at milliseconds, and would put nearly every query in the first.
    public static readonly Histogram<double> QueryDuration = Meter.CreateHistogram<double>(
        "grasshopper.query.duration", "s", "The time from the start of a query to its last result.", null,
        new() { HistogramBucketBoundaries = [1e-5, 2.5e-5, 5e-5, 1e-4, 2.5e-4, 5e-4, 1e-3, 2.5e-3, 5e-3, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 10] });

    public static readonly Counter<long> RowsScanned = Meter.CreateCounter<long>(
        "grasshopper.query.rows_scanned", "{row}", "The rows in the blocks of which a query read a column.");

    public static readonly Counter<long> RowsMatched = Meter.CreateCounter<long>(
        "grasshopper.query.rows_matched", "{row}", "The rows that met the filters of a query.");

    public static readonly Counter<long> Hops = Meter.CreateCounter<long>(
        "grasshopper.query.hops", "{hop}", "The seeks that passed over at least one block.");

    public static readonly Counter<long> CacheHits = Meter.CreateCounter<long>(
        "grasshopper.cache.hits", "{read}", "The reads of a column page by a query that the cache served.");

    public static readonly Counter<long> CacheMisses = Meter.CreateCounter<long>(
        "grasshopper.cache.misses", "{read}", "The reads of a column page by a query that went to the disk.");

    public static readonly Histogram<double> MergeDuration = Meter.CreateHistogram<double>(
        "grasshopper.merge.duration", "s", "The time that a finished merge took.", null,
        new() { HistogramBucketBoundaries = [0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100, 300, 1000] });

    public static readonly Counter<long> BackgroundFailures = Meter.CreateCounter<long>(
        "grasshopper.background.failures", "{failure}", "The times that work in the background failed.");

    /// <summary>Whether anyone listens to anything that a query reports.</summary>
    public static bool WantQueries =>
        Source.HasListeners() || QueryDuration.Enabled || RowsScanned.Enabled || RowsMatched.Enabled || Hops.Enabled || CacheHits.Enabled || CacheMisses.Enabled;

    /// <summary>
    /// Reports a span that has just ended. It was never the current one, so it cannot leak into the code that enumerates a query.
    /// </summary>
    /// <returns>Null unless it is sampled. The caller disposes it.</returns>
    public static Activity? EndedSpan(string name, ActivityContext parent, TimeSpan duration)
    {
        if (!Source.HasListeners())
        {
            return null;
        }

        DateTime end = DateTime.UtcNow;
        return Source.StartActivity(name, ActivityKind.Internal, parent, startTime: end - duration)?.SetEndTime(end);
    }
}
