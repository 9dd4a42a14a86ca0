using System.Collections.Concurrent;
using Grasshopper.Linq.Format;

namespace Grasshopper.Linq.Segments;

/// <summary>The log that holds one segment. It starts with one user, and calls <paramref name="unused"/> when the last has gone.</summary>
internal sealed class SegmentFile(long id, IRecordLog log, PageCache cache, Action<SegmentFile> unused)
{
    // Keeps a cube that is being disposed from closing the log in the middle of a write.
    private readonly Lock _writing = new();
    private readonly ConcurrentStack<ByteWriter> _writers = new();
    private bool _isClosed;
    private int _users = 1;

    public long Id { get; } = id;

    public PageCache Cache { get; } = cache;

    /// <summary>Whether a manifest on disk may name this file, which must then outlive its users.</summary>
    public bool IsNamed { get; set; }

    public RecordAddress Append(Action<ByteWriter> write)
    {
        ByteWriter writer = _writers.TryPop(out ByteWriter? spare) ? spare : new();
        writer.Clear();
        write(writer);
        lock (_writing)
        {
            ObjectDisposedException.ThrowIf(_isClosed, this);
            RecordAddress address = log.Append(writer.Written);
            _writers.Push(writer);
            return address;
        }
    }

    public void Seal()
    {
        lock (_writing)
        {
            ObjectDisposedException.ThrowIf(_isClosed, this);
            _writers.Clear();
            log.Seal();
        }
    }

    public ByteReader Read(RecordAddress address) => log.Read(address);

    /// <summary>Verifies every record and appends it to another log, where it gets the same address.</summary>
    public void CopyTo(IRecordLog target, RecordAddress last, Action throwIfStopped)
    {
        foreach (ByteReader record in log.Replay(last.Position + 1))
        {
            throwIfStopped();
            target.Append(record.ReadBytes(record.Remaining));
        }
    }

    public void Retain() => Interlocked.Increment(ref _users);

    public void Release()
    {
        if (Interlocked.Decrement(ref _users) == 0)
        {
            unused(this);
        }
    }

    public void Close()
    {
        lock (_writing)
        {
            _isClosed = true;
            log.Dispose();
        }

        Cache.Purge(this);
    }
}
