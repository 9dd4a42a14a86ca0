namespace Grasshopper.Linq.Storage;

/// <summary>One immutable state of a cube. It starts with one user, and keeps its segments' files while it has any.</summary>
internal sealed class Snapshot : IDisposable
{
    private int _users = 1;

    public Snapshot(long version, StoredSegment[] segments)
    {
        (Version, Segments) = (version, segments);
        foreach (StoredSegment stored in segments)
        {
            stored.Segment.File?.Retain();
        }
    }

    public long Version { get; }

    public StoredSegment[] Segments { get; }

    /// <summary>Adds a user, unless the last has already gone.</summary>
    public bool TryRetain()
    {
        for (int users = Volatile.Read(ref _users); users > 0; users = Volatile.Read(ref _users))
        {
            if (Interlocked.CompareExchange(ref _users, users + 1, users) == users)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Ends one use.</summary>
    public void Dispose()
    {
        if (Interlocked.Decrement(ref _users) == 0)
        {
            foreach (StoredSegment stored in Segments)
            {
                stored.Segment.File?.Release();
            }
        }
    }
}

/// <summary>Holds the current snapshot, which readers take without a lock.</summary>
internal sealed class SnapshotSlot(Snapshot initial)
{
    private Snapshot _current = initial;

    public long Version => Volatile.Read(ref _current).Version;

    /// <summary>The caller disposes the result.</summary>
    public Snapshot Acquire()
    {
        while (true)
        {
            Snapshot snapshot = Volatile.Read(ref _current);
            if (snapshot.TryRetain())
            {
                return snapshot;
            }
        }
    }

    /// <summary>Takes over one use of the snapshot.</summary>
    public void Set(Snapshot snapshot) => Interlocked.Exchange(ref _current, snapshot).Dispose();
}
