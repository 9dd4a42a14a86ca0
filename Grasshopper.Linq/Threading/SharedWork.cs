using System.Runtime.ExceptionServices;

namespace Grasshopper.Linq.Threading;

/// <summary>
/// Shares numbered jobs between the calling thread and helpers from the pool. It waits only for helpers that have taken a job,
/// so a busy pool costs it nothing; <see cref="Parallel"/> does not promise that.
/// </summary>
internal sealed class SharedWork(int jobs, Action<int> run)
{
    private readonly object _gate = new();
    private int _next;
    private int _running;
    private ExceptionDispatchInfo? _failure;

    /// <summary>Returns or throws only when no job is running. After a failure, no other job starts.</summary>
    public void Run(int threads)
    {
        for (int helper = Math.Min(threads, jobs) - 1; helper > 0; helper--)
        {
            ThreadPool.QueueUserWorkItem(static work => work.Execute(), this, preferLocal: false);
        }

        Execute();
        lock (_gate)
        {
            while (_running > 0)
            {
                Monitor.Wait(_gate);
            }
        }

        _failure?.Throw();
    }

    private void Execute()
    {
        while (TryTake(out int job))
        {
            ExceptionDispatchInfo? failure = null;
            try
            {
                run(job);
            }
            catch (Exception error)
            {
                failure = ExceptionDispatchInfo.Capture(error);
            }

            lock (_gate)
            {
                _failure ??= failure;
                _running--;
                Monitor.Pulse(_gate);
            }
        }
    }

    private bool TryTake(out int job)
    {
        lock (_gate)
        {
            job = _next;
            if (job == jobs || _failure is not null)
            {
                return false;
            }

            _next++;
            _running++;
            return true;
        }
    }
}
