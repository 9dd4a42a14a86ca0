using System.Diagnostics.CodeAnalysis;

namespace Grasshopper.Cluster.Serving;

/// <summary>
/// Lets only so many jobs run at once on a silo. Orleans answers its probes on the same thread pool, and a silo whose pool
/// has a long queue of scans is declared dead.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "A semaphore whose wait handle is never used holds nothing to dispose.")]
internal sealed class Throttle(int jobs)
{
    private readonly SemaphoreSlim _places = new(jobs);

    public async Task<T> Run<T>(Func<T> job, CancellationToken cancellation)
    {
        if (!_places.Wait(0, cancellation))
        {
            await _places.WaitAsync(cancellation).ConfigureAwait(false);

            // The thread that made room would take this job before anything in the pool's common queue.
            await Task.Yield();
        }

        try
        {
            return job();
        }
        finally
        {
            _places.Release();
        }
    }
}
