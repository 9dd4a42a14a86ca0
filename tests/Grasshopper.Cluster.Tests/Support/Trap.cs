namespace Grasshopper.Cluster.Tests.Support;

/// <summary>Suspends a disk at the first event that meets a condition: every thread that touches it then waits until it is resumed.</summary>
internal sealed class Trap(Func<DiskEvent, bool> condition) : IDisposable
{
    private readonly TaskCompletionSource<WatchedDisk> _sprung = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _resumed = new();
    private int _caught;

    public Task<WatchedDisk> Sprung => _sprung.Task;

    /// <summary>How many threads have had to wait.</summary>
    public int Caught => _caught;

    public void Watch(WatchedDisk disk, DiskEvent happening)
    {
        if (!Sprung.IsCompleted && !_resumed.Task.IsCompleted && condition(happening))
        {
            _sprung.TrySetResult(disk);
        }

        if (Sprung.IsCompleted && Sprung.Result == disk && !_resumed.Task.IsCompleted)
        {
            Interlocked.Increment(ref _caught);
            _resumed.Task.Wait();
        }
    }

    public void Resume() => _resumed.TrySetResult();

    public void Dispose() => Resume();
}
