namespace Grasshopper.Linq.Writing;

/// <summary>
/// Lets one sync serve every writer that is waiting. One of them runs it, and the others wait for its end, and not for a
/// lock, where they would queue behind the next sync though their own writes were durable.
/// </summary>
/// <param name="durable">The version of the last durable state.</param>
/// <param name="sync">Makes the latest state durable, or throws. It is not run twice at once.</param>
internal sealed class SharedSync(Func<long> durable, Action sync)
{
    private TaskCompletionSource? _running;

    public void Await(long version)
    {
        while (durable() < version)
        {
            RunOrJoin().Wait();
        }
    }

    /// <summary>Holds a thread only while it is the one that syncs.</summary>
    public async Task AwaitAsync(long version)
    {
        while (durable() < version)
        {
            await RunOrJoin().ConfigureAwait(false);
        }
    }

    // A failure is thrown to the runner alone. The others then try in their turn, and each gets an exception of its own.
    private Task RunOrJoin()
    {
        TaskCompletionSource mine = new(TaskCreationOptions.RunContinuationsAsynchronously);
        if (Interlocked.CompareExchange(ref _running, mine, null) is { } other)
        {
            return other.Task;
        }

        try
        {
            sync();
            return Task.CompletedTask;
        }
        finally
        {
            Volatile.Write(ref _running, null);
            mine.SetResult();
        }
    }
}
