namespace Grasshopper.Cluster.Serving;

/// <summary>
/// The work under way in one grain, by ticket, and used only on its scheduler. Orleans gives up on a call after its response timeout
/// while the work goes on, so a caller's next attempt must wait for that work. Starting it again would never get any further.
/// </summary>
internal sealed class RunningCalls
{
    private readonly Dictionary<long, (Task<byte[]> Reply, CancellationTokenSource Stop)> _calls = [];

    public bool IsEmpty => _calls.Count == 0;

    /// <summary>Starts the work, unless an earlier attempt with this ticket is still at it. Any attempt can cancel it.</summary>
    public async Task<byte[]> Join(long ticket, Func<CancellationToken, Task<byte[]>> start, CancellationToken cancellation)
    {
        bool isFirst = !_calls.TryGetValue(ticket, out (Task<byte[]> Reply, CancellationTokenSource Stop) call);
        if (isFirst)
        {
            CancellationTokenSource stop = new();
            _calls[ticket] = call = (start(stop.Token), stop);
        }

        try
        {
            using CancellationTokenRegistration link = cancellation.Register(call.Stop.Cancel);
            return await call.Reply;
        }
        finally
        {
            if (isFirst)
            {
                _calls.Remove(ticket);
            }
        }
    }
}
