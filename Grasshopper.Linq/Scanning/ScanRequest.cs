using Grasshopper.Linq.Format;
using Grasshopper.Linq.Scanning.Kernels;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Linq.Scanning;

/// <summary>What all the scans of one cube share.</summary>
/// <param name="Columns">The cube's columns.</param>
/// <param name="Tuning">The cube's sizes.</param>
/// <param name="MaxThreads">The most threads that one scan may use.</param>
/// <param name="Disposal">Cancelled when the cube is disposed.</param>
internal sealed record ScanContext(Column[] Columns, Tuning Tuning, int MaxThreads, CancellationToken Disposal)
{
    public CrawlKernels Kernels { get; } = CrawlKernels.For(Tuning.VectorBits);

    public RatioMeter Meter { get; init; } = new(null);

    public void ThrowIfDisposed()
    {
        if (Disposal.IsCancellationRequested)
        {
            throw new ObjectDisposedException(nameof(Cube), "The cube was disposed.");
        }
    }
}

/// <summary>Which rows one scan selects, and how.</summary>
internal sealed record ScanRequest(ScanContext Context, Conjunct[] Conjuncts, CancellationToken Cancellation)
{
    public ScanStrategy Strategy { get; init; }

    /// <summary>The grasshopper's threshold, if it was set by hand.</summary>
    public int? Threshold { get; init; }

    /// <summary>Where the scan notes what it did, if anyone asks.</summary>
    public ScanTrace? Trace { get; init; }

    /// <summary>Where the scan counts what it did, if anyone listens to the telemetry.</summary>
    public ScanCounts? Counts { get; init; }

    /// <summary>Where the scan measures its filter, if the query is one that the cube learns its layout from.</summary>
    public FilterShape? Shape { get; init; }

    public Tuning Tuning => Context.Tuning;

    public void ThrowIfStopped()
    {
        Context.ThrowIfDisposed();
        Cancellation.ThrowIfCancellationRequested();
    }
}
