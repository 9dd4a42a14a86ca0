using System.Diagnostics;
using Grasshopper.Linq.Storage;

namespace Grasshopper.Linq.Telemetry;

/// <summary>What one cube reports apart from its queries: its merges and its failures.</summary>
internal sealed class CubeTelemetry(Type rowType)
{
    /// <summary>Gives the segments and rows that were rewritten, and the time taken.</summary>
    public event Action<int, long, TimeSpan>? Merged;

    /// <summary>A merge has no filter, so its exception may be shown whole.</summary>
    public event Action<Exception>? MergeFailed;

    public string Name { get; } = rowType.Name;

    public KeyValuePair<string, object?> Tag => new(Instruments.CubeTag, Name);

    public void ReportMerge(StoredSegment[] inputs, long startTimestamp)
    {
        (TimeSpan duration, long rows) = (Stopwatch.GetElapsedTime(startTimestamp), inputs.Sum(stored => (long)stored.LiveRows));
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
}
