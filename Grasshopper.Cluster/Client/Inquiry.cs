using System.Diagnostics;
using Grasshopper.Cluster.Maps;
using Grasshopper.Cluster.Wire;
using Grasshopper.Linq;
using Grasshopper.Linq.Format;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Cluster.Client;

/// <summary>
/// Asks one question of the regions that may match, a wave of them at once, and gives their pages in the map's order, so that an
/// answer does not depend on which was fastest. The user's code runs only on the thread that enumerates.
/// </summary>
/// <param name="connection">The cube.</param>
/// <param name="request">The scan.</param>
/// <param name="columns">The columns to fetch of any rows.</param>
/// <param name="pushdown">What the regions can send in place of rows.</param>
internal sealed class Inquiry(Connection connection, ScanRequest request, Column[] columns, Pushdown? pushdown)
{
    private const int SummaryWave = 64;
    private const int RowsWave = 16;

    private readonly Filter[] _filters = Array.ConvertAll(request.Conjuncts, conjunct => conjunct.Filter);
    private readonly Traffic _traffic = new();
    private int _asked;

    private Messenger Messenger => connection.Messenger;

    /// <summary>Waves of rows start with one region, for a caller who wants only a few.</summary>
    public IEnumerable<Page> Pages()
    {
        request.Trace?.Start([]);
        return Pages(connection.Map, pushdown is null ? 1 : SummaryWave);
    }

    private static T Wait<T>(Task<T> task) => task.GetAwaiter().GetResult();

    private IEnumerable<Page> Pages(RegionMap tree, int wave)
    {
        // A profile also counts the rows of the regions that are skipped.
        HashSet<string> wanted = [.. tree.Select(new Filter.And(_filters))];
        string[] regions = [.. tree.Regions.Where(region => request.Trace is not null || wanted.Contains(region))];
        Column[] needed = [.. Evaluator.Needs(_filters).Union(pushdown?.Mapped ?? [])];
        Queue<Asked> waiting = [];
        try
        {
            for (int start = 0; start < regions.Length; start += wave, wave = Math.Max(wave, Math.Min(2 * wave, RowsWave)))
            {
                string[] next = regions[start..Math.Min(start + wave, regions.Length)];
                Evaluator[] evaluators = Wait(Task.WhenAll(next.Select(region => connection.FetchValues(region, wanted.Contains(region) ? needed : [], _traffic, request.Cancellation))));
                foreach ((string region, Evaluator evaluator) in next.Zip(evaluators))
                {
                    waiting.Enqueue(Ask(region, Encode(wanted.Contains(region), evaluator), wanted.Contains(region)));
                }

                while (waiting.TryDequeue(out Asked? asked))
                {
                    foreach (Page page in Follow(asked))
                    {
                        yield return page;
                    }
                }
            }
        }
        finally
        {
            foreach (Asked abandoned in waiting)
            {
                Abandon(abandoned);
            }
        }
    }

    private byte[] Encode(bool isWanted, Evaluator evaluator)
    {
        Question question = new(isWanted ? _filters : [Filter.None], columns, isWanted ? pushdown?.Summarize(evaluator) : null)
        {
            Strategy = request.Strategy,
            Threshold = request.Threshold,
            Detail = request.Trace is not null ? Detail.Trace : request.Counts is not null ? Detail.Counts : Detail.None,
        };
        return Messenger.Request(Verb.Ask, writer => question.Write(writer, evaluator.Decide));
    }

    private Asked Ask(string region, byte[] question, bool isWanted)
    {
        _asked += isWanted ? 1 : 0;
        return new(region, question, Stopwatch.GetTimestamp(), Receive(Messenger.Send(region, question, request.Cancellation), isWanted ? question : null));
    }

    private async Task<Page> Receive(Task<ByteReader> reply, byte[]? counted)
    {
        var page = Page.Read(await reply.ConfigureAwait(false), connection.Schema.Columns);
        _traffic.Add(counted is null ? 0 : counted.Length + page.Bytes);
        return page;
    }

    // Until a page has been handed on, a region can be asked again, or its successors can. After that, losing it ends the query.
    private IEnumerable<Page> Follow(Asked asked)
    {
        Page? page = FirstPage(asked);
        if (page is { Cursor: not 0 } && Stopwatch.GetElapsedTime(asked.Time) > Page.CursorLifetime / 10)
        {
            Abandon(asked);
            page = FirstPage(Ask(asked.Region, asked.Question, isWanted: false));
        }

        return page is null ? Pages(Wait(connection.Successors(asked.Region, request.Cancellation)), RowsWave) : Continue(asked.Region, page);
    }

    // Null if the region has split.
    private static Page? FirstPage(Asked asked)
    {
        try
        {
            return Wait(asked.First);
        }
        catch (MovedException)
        {
            return null;
        }
    }

    private IEnumerable<Page> Continue(string region, Page page)
    {
        try
        {
            yield return page;
            while (page.Cursor != 0)
            {
                yield return page = NextPage(region, page.Cursor);
            }
        }
        finally
        {
            Close(region, page.Cursor);
            page.Report?.AddTo(request);
            request.Trace?.Spread = (connection.Map.Regions.Count(), _asked, _traffic.Bytes);
        }
    }

    private Page NextPage(string region, long cursor)
    {
        byte[] next = Messenger.Request(Verb.Next, writer => writer.WriteCount(cursor));
        try
        {
            return Wait(Receive(Messenger.Send(region, next, request.Cancellation), next));
        }
        catch (CubeException error) when (error is not CubeCorruptException)
        {
            throw new CubeException($"A region of the cube '{Messenger.Cube}' was lost in the middle of its answer. Run the query again. {error.Message}", error.InnerException);
        }
    }

    private void Abandon(Asked asked) => asked.First.ContinueWith(first => Close(asked.Region, first.Exception is null && !first.IsCanceled ? first.Result.Cursor : 0), TaskScheduler.Default);

    // If this is lost, the cursor expires.
    private void Close(string region, long cursor)
    {
        if (cursor != 0)
        {
            Messenger.SendOnce(region, Messenger.Request(Verb.Close, writer => writer.WriteCount(cursor)), CancellationToken.None).Ignore();
        }
    }

    private sealed record Asked(string Region, byte[] Question, long Time, Task<Page> First);
}
