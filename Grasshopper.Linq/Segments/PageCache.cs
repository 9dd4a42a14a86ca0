namespace Grasshopper.Linq.Segments;

/// <summary>Keeps the loaded parts within a budget, evicting by the clock algorithm. Thread-safe.</summary>
internal sealed class PageCache(long budget)
{
    private readonly Lock _lock = new();
    private readonly Queue<(Part Part, long Bytes)> _clock = new();
    private long _cached;
    private long _reserved;

    public long CachedBytes => Volatile.Read(ref _cached);

    public void Admit(Part part, long bytes)
    {
        lock (_lock)
        {
            _clock.Enqueue((part, bytes));
            _cached += bytes;
            Trim();
        }
    }

    /// <summary>Lends some of the budget to a loader or, with a negative number, takes it back.</summary>
    public void Reserve(long bytes)
    {
        lock (_lock)
        {
            _reserved += bytes;
            Trim();
        }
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

    private void Trim()
    {
        // However much is lent out, a scan needs room for the pages it is reading.
        long limit = Math.Max(budget - _reserved, budget / 8);
        for (int chances = _clock.Count; _cached > limit; chances--)
        {
            Part part = _clock.Peek().Part;
            Advance(evict: !part.WasUsed || chances <= 0);
            part.WasUsed = false;
        }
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
