using Grasshopper.Cluster.Wire;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Storage;

namespace Grasshopper.Cluster.Serving;

/// <summary>A region's answer to one question, from one snapshot. It scans only as far as pages are asked for.</summary>
internal sealed class Answer : IDisposable
{
    private const int FirstPageRows = 256;

    private readonly CancellationTokenSource _cancellation = new();
    private readonly Snapshot _snapshot;
    private readonly Question _question;
    private readonly ScanRequest _request;
    private readonly IEnumerator<PageWriter> _pages;

    public Answer(Snapshot snapshot, ScanContext context, Question question)
    {
        snapshot.TryRetain();
        (_snapshot, _question, _request) = (snapshot, question, Request(context, question, _cancellation.Token));
        _pages = Pages().GetEnumerator();
    }

    public ScanReport? Report => ScanReport.Of(_request);

    /// <summary>Selects the rows that the filters admit, which the client checks where they are in doubt.</summary>
    public static ScanRequest Request(ScanContext context, Question question, CancellationToken cancellation) =>
        new(context, Array.ConvertAll(question.Filters, Conjunct.Unchecked), cancellation)
        {
            Strategy = question.Strategy,
            Threshold = question.Threshold,
            Counts = question.Detail >= Detail.Counts ? new() : null,
            Trace = question.Detail == Detail.Trace ? new() : null,
        };

    /// <summary>Conditions that throw <see cref="InexactException"/> if a segment cannot settle them.</summary>
    public static Conjunct[] Exactly(Filter[] filters) => Array.ConvertAll(filters, filter => new Conjunct(filter, new(() => throw new InexactException())));

    public PageWriter NextPage(CancellationToken cancellation)
    {
        using CancellationTokenRegistration link = cancellation.Register(_cancellation.Cancel);
        _pages.MoveNext();
        return _pages.Current;
    }

    public void Dispose()
    {
        _pages.Dispose();
        _snapshot.Dispose();
        _cancellation.Dispose();
    }

    private IEnumerable<PageWriter> Pages()
    {
        foreach (PageWriter page in TrySummarize() ?? Rows())
        {
            yield return page;
        }
    }

    private IEnumerable<PageWriter>? TrySummarize()
    {
        try
        {
            return _question.Summary is null ? null : Summarizer.Run(_snapshot.Segments, _request with { Conjuncts = Exactly(_question.Filters) }, _question);
        }
        catch (InexactException)
        {
            return null;
        }
    }

    // Pages start small, for a client that wants only a few rows.
    private IEnumerable<PageWriter> Rows()
    {
        (PageWriter page, int wanted) = (new(_question.Columns, hasStates: false), FirstPageRows);
        foreach (Selection selection in Scanner.Stream(_snapshot.Segments, _request))
        {
            for (RowReader rows = selection.Rows(); rows.Next();)
            {
                for (int sent = 0; sent < rows.Count;)
                {
                    if (page.IsFull || page.Count >= wanted)
                    {
                        yield return page;
                        (page, wanted) = (new(_question.Columns, hasStates: false), Math.Min(16 * wanted, PageWriter.MaxRows));
                    }

                    sent = page.Add(rows.Load(_question.Columns), sent, Math.Min(rows.Count, sent + wanted - page.Count));
                }
            }
        }

        page.IsLast = true;
        yield return page;
    }
}
