using Grasshopper.Linq.Format;
using Grasshopper.Linq.Segments;

namespace Grasshopper.Linq.Storage;

/// <summary>Hands out the logs of a store, and deletes a segment's log when neither a snapshot nor the manifest needs it.</summary>
internal sealed class CubeFiles(ICubeStore store, PageCache cache) : IDisposable
{
    private readonly Lock _lock = new();
    private readonly HashSet<SegmentFile> _open = [];
    private long _lastId = store.ListLogs().DefaultIfEmpty().Max();
    private bool _isDisposed;

    public ICubeStore Store { get; } = store;

    public long NextId() => Interlocked.Increment(ref _lastId);

    public SegmentFile Create() => Track(NextId(), Store.CreateLog);

    public SegmentFile Open(long id)
    {
        SegmentFile file = Track(id, Store.OpenLog);
        file.IsNamed = true;
        return file;
    }

    /// <summary>Deletes a log that nothing needs. If that fails, the next opening of the cube tries again.</summary>
    public void TryDelete(long id)
    {
        try
        {
            Store.DeleteLog(id);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
        }
    }

    public void Dispose()
    {
        lock (_lock)
        {
            _isDisposed = true;
            foreach (SegmentFile file in _open.ToArray())
            {
                Close(file);
            }

            Store.Dispose();
        }
    }

    private SegmentFile Track(long id, Func<long, IRecordLog> open)
    {
        lock (_lock)
        {
            ObjectDisposedException.ThrowIf(_isDisposed, this);
            SegmentFile file = new(id, open(id), cache, Close);
            _open.Add(file);
            return file;
        }
    }

    private void Close(SegmentFile file)
    {
        lock (_lock)
        {
            if (_open.Remove(file))
            {
                file.Close();
                if (!file.IsNamed)
                {
                    TryDelete(file.Id);
                }
            }
        }
    }
}
