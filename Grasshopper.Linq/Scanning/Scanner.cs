using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using Grasshopper.Linq.Storage;

namespace Grasshopper.Linq.Scanning;

/// <summary>
/// Runs a scan over segments. A long one asks the thread pool for help, but waits only for helpers that have joined in, so a
/// busy pool costs it nothing.
/// </summary>
internal sealed class Scanner : IThreadPoolWorkItem
{
    private const int MostPages = 8;

    private readonly ScanRequest _request;
    private readonly Sink _sink;
    private readonly List<(SegmentScan Scan, int Page)> _pages = [];
    private readonly List<Sink> _forks = [];
    private int _shares = 1;
    private int _taken;
    private int _helpersAtWork;
    private ExceptionDispatchInfo? _failure;

    private Scanner(ScanRequest request, Sink sink) => (_request, _sink) = (request, sink);

    public static void Run(IReadOnlyList<StoredSegment> segments, ScanRequest request, Sink sink)
    {
        request.Trace?.Start(segments);
        Scanner scanner = new(request, sink);
        bool canFork = sink.CanFork && request.Context.MaxThreads > 1 && request.Trace is null;
        for (int ordinal = 0; ordinal < segments.Count; ordinal++)
        {
            if (SegmentScan.Plan(ordinal, segments[ordinal], request) is { } scan)
            {
                canFork &= scan.Checks is null;
                scanner.AddPages(scan);
            }
        }

        if (scanner._pages.Count > 0)
        {
            scanner.Lead(canFork);
        }
    }

    /// <summary>Scans only as far as it is enumerated. It starts with one block, so that a caller who wants one row pays for one.</summary>
    /// <param name="segments">The segments, in order.</param>
    /// <param name="request">Which rows to select.</param>
    /// <param name="firstOrdinal">How many segments came before these, where one sink is fed by several scans.</param>
    public static IEnumerable<Selection> Stream(IReadOnlyList<StoredSegment> segments, ScanRequest request, int firstOrdinal = 0)
    {
        request.Trace?.Start(segments);
        Selection? selection = null;
        int step = 1;
        for (int ordinal = 0; ordinal < segments.Count; ordinal++)
        {
            var scan = SegmentScan.Plan(firstOrdinal + ordinal, segments[ordinal], request);
            for (int page = 0; page < scan?.Candidates.Length; page++)
            {
                for (uint left = scan.Candidates[page]; left != 0;)
                {
                    uint blocks = left & (uint)(((1UL << step) - 1) << BitOperations.TrailingZeroCount(left));
                    left &= ~blocks;
                    step = Math.Min(2 * step, 32);
                    if ((selection ??= new(request)).Select(scan, page, blocks))
                    {
                        yield return selection;
                    }
                }
            }
        }
    }

    void IThreadPoolWorkItem.Execute()
    {
        Interlocked.Increment(ref _helpersAtWork);
        try
        {
            if (Volatile.Read(ref _taken) < _pages.Count)
            {
                (Selection selection, Sink fork) = (new(_request), _sink.Fork());
                while (ScanNextPages(selection, fork))
                {
                }

                selection.Release();
                lock (_forks)
                {
                    _forks.Add(fork);
                }
            }
        }
        catch (Exception error)
        {
            _failure = ExceptionDispatchInfo.Capture(error);
            Interlocked.Exchange(ref _taken, _pages.Count);
        }
        finally
        {
            Interlocked.Decrement(ref _helpersAtWork);
        }
    }

    private void AddPages(SegmentScan scan)
    {
        for (int page = 0; page < scan.Candidates.Length; page++)
        {
            if (scan.Candidates[page] != 0)
            {
                _pages.Add((scan, page));
            }
        }
    }

    private void Lead(bool canFork)
    {
        Selection selection = new(_request);
        try
        {
            while (ScanNextPages(selection, _sink, most: canFork ? 2 : MostPages))
            {
                if (canFork && RepaysHelp(selection))
                {
                    (canFork, _shares) = (false, 2 * Math.Min(_request.Context.MaxThreads, _pages.Count));
                    for (int helper = Math.Min(_request.Context.MaxThreads - 1, _pages.Count - _taken); helper > 0; helper--)
                    {
                        ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
                    }
                }
            }
        }
        finally
        {
            // A helper that joins after this finds nothing to take. One that has joined has only a few pages to finish.
            Interlocked.Exchange(ref _taken, _pages.Count);
            for (SpinWait wait = default; Volatile.Read(ref _helpersAtWork) > 0;)
            {
                wait.SpinOnce(wait.Count < 1000 ? -1 : 0);
            }
        }

        selection.Release();
        _failure?.Throw();
        _forks.ForEach(_sink.Merge);
    }

    // Judges the work ahead by the work that the pages so far have taken.
    private bool RepaysHelp(Selection selection) =>
        (long)selection.BlocksRead * _request.Tuning.BlockRows * (_pages.Count - _taken) >= (long)_request.Tuning.ParallelRows * _taken;

    // A thread takes several pages, which it can prefetch together, and fewer towards the end, so that all finish together.
    private bool ScanNextPages(Selection selection, Sink sink, int most = MostPages)
    {
        int count = Math.Clamp((_pages.Count - Volatile.Read(ref _taken)) / _shares, 1, most);
        int first = Interlocked.Add(ref _taken, count) - count, visited = 0;
        InlineArray8<PageVisit> visits = default;
        for (int next = first; next < Math.Min(first + count, _pages.Count); next++)
        {
            (SegmentScan scan, int page) = _pages[next];
            if (sink.Wanted(_request, scan, page, scan.Candidates[page]) is not 0 and uint blocks)
            {
                visited += (visits[visited] = selection.Classify(scan, page, blocks)).Possible == 0 ? 0 : 1;
            }
        }

        _request.ThrowIfStopped();
        selection.Lookahead.Prefetch(visits[..visited]);
        foreach (PageVisit visit in visits[..visited])
        {
            if (sink.Wanted(_request, visit.Scan, visit.Page, visit.Possible) is not 0 and uint blocks && selection.Select(visit, blocks))
            {
                sink.Add(selection);
            }
        }

        return first < _pages.Count;
    }
}
