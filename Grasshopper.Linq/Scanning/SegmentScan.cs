using Grasshopper.Linq.Keys;
using Grasshopper.Linq.Matching;
using Grasshopper.Linq.Segments;
using Grasshopper.Linq.Storage;

namespace Grasshopper.Linq.Scanning;

/// <summary>A request bound to one segment.</summary>
/// <param name="Ordinal">The segment's place among those scanned.</param>
/// <param name="Stored">The segment.</param>
/// <param name="Filter">The filter on its codes.</param>
/// <param name="Checks">What each row that passes the filter must still meet.</param>
/// <param name="Candidates">For each page, the blocks that the hop loop did not pass over.</param>
internal sealed record SegmentScan(int Ordinal, StoredSegment Stored, CodeFilter Filter, List<RowFunction<bool>>? Checks, uint[] Candidates)
{
    // Hops on this many senior bits are made whatever R says: at most 32 of them, for a microsecond or two.
    private const int LeastSeniorBits = 6;

    /// <summary>Binds the filter and hops over the key index. Null if no row can match.</summary>
    public static SegmentScan? Plan(int ordinal, StoredSegment stored, ScanRequest request)
    {
        request.ThrowIfStopped();
        Segment segment = stored.Segment;
        FilterBinder binder = new(segment, request);
        CodeFilter filter = stored.LiveRows == 0 ? CodeFilter.None : binder.Bind();
        if (filter == CodeFilter.None)
        {
            return null;
        }

        uint[] candidates = new uint[segment.Blocks.Pages];
        if (MatcherBuilder.Build(segment.Key, filter) is Matcher matcher)
        {
            BlockCursor cursor = new(segment.Blocks, candidates);
            long hops = HopLoop.Run(matcher, ThresholdOf(segment, matcher, request), matcher.Bounds, ref cursor);
            request.Context.Meter.Notice(request.Context, stored, filter, matcher);

            // The seek to the bounding interval is a hop too, if it passed anything.
            hops += request.Strategy != ScanStrategy.Crawler && matcher.Bounds.Min > segment.Blocks.LastKeys[0] ? 1 : 0;
            request.Trace?.Hops += hops;
            request.Counts?.Hops += hops;
        }
        else
        {
            BlockCursor.Mark(candidates, 0, segment.Blocks.Count);
        }

        return new(ordinal, stored, filter, binder.Checks, candidates);
    }

    /// <summary>A segment's own threshold. Without a matcher, it is the one that the lacunae have not yet refined.</summary>
    public static int ThresholdOf(Segment segment, Matcher? matcher, ScanRequest request)
    {
        (int length, BlockIndex blocks) = (segment.Key.Layout.Length, segment.Blocks);
        if (request.Strategy != ScanStrategy.Grasshopper || request.Threshold is not null)
        {
            return request.Strategy == ScanStrategy.Frog ? 0 : Math.Min(length, request.Threshold ?? length);
        }

        // Dimensions that depend on each other crowd the blocks into a part of the curve, so they are counted where the scan goes.
        (UInt128 min, UInt128 max) = matcher?.Bounds ?? (0, KeyBits.UpTo(length));
        CostModel model = new(min, max, BlockCursor.Count(blocks, min, max), request.Context.Meter.ScanToSeek);
        return model.Threshold(matcher, Math.Max(0, length - Math.Min(LeastSeniorBits, int.Log2(blocks.Count) + 1)));
    }
}
