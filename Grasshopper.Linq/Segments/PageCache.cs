namespace Grasshopper.Linq.Segments;

/// <summary>Keeps the loaded parts within a budget, evicting by the clock algorithm. Thread-safe.</summary>
internal sealed class PageCache(long budget)
{
    private readonly Lock _lock = new();
    private readonly Queue<(Part Part, long Bytes)> _clock = new();
    private long _cached;
    private long _reserved;

    public long CachedBytes => Volatile.Read(ref _cached);

    public GarbageValve Garbage { get; } = new(budget);

    public void Admit(Part part, long bytes)
    {
        long evicted;
        lock (_lock)
        {
            _clock.Enqueue((part, bytes));
            _cached += bytes;
            evicted = Trim();
        }

        // The record that the part was decoded from is garbage too.
        Garbage.Dropped(evicted + part.Address.Length);
    }

    /// <summary>Lends some of the budget to a loader or, with a negative number, takes it back.</summary>
    public void Reserve(long bytes)
    {
        long evicted;
        lock (_lock)
        {
            _reserved += bytes;
            evicted = Trim();
        }

        Garbage.Dropped(evicted + Math.Max(0, -bytes));
    }

    /// <summary>Evicts every part of a file.</summary>
    public void Purge(SegmentFile file)
    {
        lock (_lock)
        {
            for (int left = _clock.Count; left > 0; left--)
            {
                Advance(evict: _clock.Peek().Part.File == file);
            }
        }
    }

    // Returns the bytes evicted.
    private long Trim()
    {
        // However much is lent out, a scan needs room for the pages it is reading.
        long limit = Math.Max(budget - _reserved, budget / 8), before = _cached;
        for (int chances = _clock.Count; _cached > limit; chances--)
        {
            Part part = _clock.Peek().Part;
            Advance(evict: !part.WasUsed || chances <= 0);
            part.WasUsed = false;
        }

        return before - _cached;
    }

    private void Advance(bool evict)
    {
        (Part part, long bytes) = _clock.Dequeue();
        if (evict)
        {
            part.Evict();
            _cached -= bytes;
        }
        else
        {
            _clock.Enqueue((part, bytes));
        }
    }
}
