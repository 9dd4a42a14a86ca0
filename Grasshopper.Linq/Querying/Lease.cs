namespace Grasshopper.Linq.Querying;

/// <summary>One use of a cube's state that user code holds. If it is abandoned, the garbage collector ends it.</summary>
internal sealed class Lease(IRowSource rows) : IDisposable
{
    private int _hasEnded;

    // Ending a use may close and delete files, which is no work for the finalizer's thread.
    ~Lease() => ThreadPool.UnsafeQueueUserWorkItem(static rows => rows.Dispose(), Rows, preferLocal: false);

    public IRowSource Rows { get; } = rows;

    public void Dispose()
    {
        GC.SuppressFinalize(this);
        if (Interlocked.Exchange(ref _hasEnded, 1) == 0)
        {
            Rows.Dispose();
        }
    }
}
