namespace Grasshopper.Linq.Segments;

/// <summary>
/// Keeps a cube's garbage in proportion to its budget. Evicted pages and a loader's buffers are large objects, which the
/// collector lets grow to several times what is live. So this asks for a background collection once the cube has dropped a
/// third of its budget, unless that is little beside the process's heap, where a collection would cost more than it frees.
/// </summary>
internal sealed class GarbageValve(long budget)
{
    private const long LeastBytes = 1 << 26;

    private long _dropped;
    private int _collections;

    public void Dropped(long bytes)
    {
        int collections = GC.CollectionCount(GC.MaxGeneration);
        if (Interlocked.Exchange(ref _collections, collections) != collections)
        {
            Volatile.Write(ref _dropped, 0);
        }

        long dropped = Interlocked.Add(ref _dropped, bytes);
        if (dropped > Math.Max(budget / 3, LeastBytes) && dropped > GC.GetTotalMemory(forceFullCollection: false) / 4)
        {
            Volatile.Write(ref _dropped, 0);
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Forced, blocking: false);
        }
    }
}
