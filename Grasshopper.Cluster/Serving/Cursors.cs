using System.Collections.Concurrent;
using Grasshopper.Cluster.Wire;
using Grasshopper.Linq;

namespace Grasshopper.Cluster.Serving;

/// <summary>The answers of which a client has yet to ask for the rest. One is in here only while no call is working on it.</summary>
internal sealed class Cursors : IDisposable
{
    private readonly ConcurrentDictionary<long, (Answer Answer, Timer Expiry)> _waiting = [];

    public bool IsEmpty => _waiting.IsEmpty;

    /// <summary>Replies with an answer's next page, and keeps the answer if there are more.</summary>
    public byte[] Start(Answer answer, CancellationToken cancellation)
    {
        long cursor = 0;
        try
        {
            PageWriter page = answer.NextPage(cancellation);
            long next = page.IsLast ? 0 : Random.Shared.NextInt64(1, long.MaxValue);
            byte[] reply = Envelope.Reply(writer => page.Write(writer, next, answer.Report));
            cursor = next;
            return reply;
        }
        finally
        {
            if (cursor == 0)
            {
                answer.Dispose();
            }
            else
            {
                _waiting[cursor] = (answer, new Timer(_ => Close(cursor), null, Page.CursorLifetime, Timeout.InfiniteTimeSpan));
            }
        }
    }

    /// <summary>Each page has a new cursor, so a request that arrives twice cannot skip one.</summary>
    public byte[] Advance(long cursor, CancellationToken cancellation) => Start(
        Take(cursor) ?? throw new CubeException($"The region has been reopened, a page was lost on its way, or the rows were not read for {Page.CursorLifetime.TotalMinutes} minutes."),
        cancellation);

    public void Close(long cursor) => Take(cursor)?.Dispose();

    public void Dispose()
    {
        foreach (long cursor in _waiting.Keys)
        {
            Close(cursor);
        }
    }

    private Answer? Take(long cursor)
    {
        if (!_waiting.TryRemove(cursor, out (Answer Answer, Timer Expiry) entry))
        {
            return null;
        }

        entry.Expiry.Dispose();
        return entry.Answer;
    }
}
