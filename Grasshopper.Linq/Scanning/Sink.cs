using System.Diagnostics;

namespace Grasshopper.Linq.Scanning;

/// <summary>Consumes the rows that a scan selects, a page at a time. One thread uses it.</summary>
internal abstract class Sink
{
    /// <summary>Whether pages can be shared out among forks: no user code runs, and their order cannot change the result.</summary>
    public virtual bool CanFork => false;

    /// <summary>Those of a page's candidate blocks that could still change the result.</summary>
    public virtual uint Wanted(ScanRequest request, SegmentScan scan, int page, uint blocks) => blocks;

    public abstract void Add(Selection selection);

    /// <summary>An empty sink of the same kind, for another thread.</summary>
    public virtual Sink Fork() => throw new UnreachableException();

    /// <summary>Takes in what a fork has gathered.</summary>
    public virtual void Merge(Sink fork) => throw new UnreachableException();
}
