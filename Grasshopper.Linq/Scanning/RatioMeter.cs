using System.Diagnostics;
using Grasshopper.Linq.Matching;
using Grasshopper.Linq.Segments;
using Grasshopper.Linq.Storage;

namespace Grasshopper.Linq.Scanning;

/// <summary>
/// Keeps one cube's scan-to-seek ratio. Now and then a pool thread replays a query's hops, and then steps through the pages that
/// they passed. So the figure is that of this cube's filters, kernels and cache, with whatever the steps had to read from disk.
/// </summary>
/// <param name="given">The ratio, if it was set by hand.</param>
internal sealed class RatioMeter(double? given)
{
    /// <summary>What serves until the first measurements.</summary>
    public const double Assumed = 1.0 / 64;

    private const int LeastSamples = 3;
    private const int KeptSamples = 9;
    private const int Rounds = 3;

    private readonly Queue<double> _samples = [];
    private double _measured;
    private long _notBefore;
    private int _interval = 16;
    private int _countdown;
    private int _isBusy;

    public double ScanToSeek => given ?? (_measured > 0 ? _measured : Assumed);

    public string Source => given is not null ? "set by hand" : _measured > 0 ? "measured" : "assumed";

    /// <summary>Counts a scan. Threads may lose each other's counts, which only puts a measurement off.</summary>
    public void Notice(ScanContext context, StoredSegment stored, CodeFilter filter, Matcher matcher)
    {
        if (given is null && stored.Segment.Rows >= context.Tuning.MeasuredRows && --_countdown < 0)
        {
            Schedule(context, stored, filter, matcher);
        }
    }

    // A filter that hops over few pages gives no sample.
    private void Sample(ScanContext context, StoredSegment stored, CodeFilter filter, Matcher matcher)
    {
        BlockIndex blocks = stored.Segment.Blocks;
        uint[] candidates = new uint[blocks.Pages];
        double hop = HopTime(stored.Segment, matcher, candidates);
        int[] passed = [.. Enumerable.Range(0, blocks.Pages - 1).Where(page => candidates[page] == 0)];
        if (!double.IsFinite(hop) || passed.Length < 2 * Rounds)
        {
            return;
        }

        // Each page is stepped through once, as in a query. The median of a few shares is proof against an interruption.
        Selection selection = new(new(context, [], default));
        SegmentScan scan = new(0, stored, filter, null, candidates);
        double[] steps = [.. passed.Chunk(passed.Length / Rounds).Take(Rounds).Select(pages => StepTime(selection, scan, pages)).Order()];
        _samples.Enqueue(Math.Clamp(steps[Rounds / 2] / hop, 1.0 / 4096, 4));
        if (_samples.Count > KeptSamples)
        {
            _samples.Dequeue();
        }

        _measured = _samples.Count < LeastSamples ? 0 : _samples.Order().ElementAt(_samples.Count / 2);
    }

    // Hops of about a page, which is near the length at which they start to pay.
    private static double HopTime(Segment segment, Matcher matcher, uint[] candidates)
    {
        int threshold = Math.Max(0, segment.Key.Layout.Length - int.Log2(candidates.Length) - 1);
        double least = double.PositiveInfinity;
        for (int round = 0; round < Rounds; round++)
        {
            BlockCursor cursor = new(segment.Blocks, candidates);
            long start = Stopwatch.GetTimestamp(), hops = HopLoop.Run(matcher, threshold, matcher.Bounds, ref cursor);
            least = hops < 4 ? least : Math.Min(least, (Stopwatch.GetTimestamp() - start + 1.0) / hops);
        }

        return least;
    }

    private static double StepTime(Selection selection, SegmentScan scan, int[] pages)
    {
        long start = Stopwatch.GetTimestamp();
        foreach (int page in pages)
        {
            selection.Select(scan, page, uint.MaxValue);
        }

        return (Stopwatch.GetTimestamp() - start) / (double)(pages.Length * BlockIndex.PageBlocks);
    }

    private void Schedule(ScanContext context, StoredSegment stored, CodeFilter filter, Matcher matcher)
    {
        // In the first second, the JIT has not yet optimized what would be timed.
        _countdown = _interval;
        _notBefore = _notBefore == 0 ? Environment.TickCount64 + 1000 : _notBefore;
        if (Environment.TickCount64 < _notBefore || Interlocked.Exchange(ref _isBusy, 1) == 1)
        {
            return;
        }

        _interval = Math.Min(4096, _interval + (_interval / 8));
        ThreadPool.UnsafeQueueUserWorkItem(
            _ =>
            {
                try
                {
                    Sample(context, stored, filter, matcher);
                }
                catch (Exception)
                {
                    // The segment was merged away or the cube disposed. If it is damaged, the query that reads it will say so.
                }

                Volatile.Write(ref _isBusy, 0);
            },
            null);
    }
}
