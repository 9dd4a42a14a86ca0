using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Grasshopper.Linq.Scanning.Kernels;
using Grasshopper.Linq.Segments;

namespace Grasshopper.Linq.Scanning;

/// <summary>A page that a scan is about to select from, with what its blocks' bounds have told.</summary>
/// <param name="Scan">Its segment's scan.</param>
/// <param name="Page">Its number there.</param>
/// <param name="Possible">The blocks that may have a matching row.</param>
/// <param name="Inside">Those that have no other.</param>
internal readonly record struct PageVisit(SegmentScan Scan, int Page, uint Possible, uint Inside);

/// <summary>
/// Reaching a page's bytes takes a chain of cache misses, which costs as much as crawling a few blocks. So this follows the chains
/// of several pages at once, for the columns that the pages before them needed. Nothing is loaded from disk for it.
/// </summary>
internal sealed class Lookahead
{
    private const int MostColumns = 6;

    private readonly SegmentColumn[] _columns = new SegmentColumn[MostColumns];
    private Segment? _segment;
    private int _count;

    public void NoteRead(Segment segment, SegmentColumn column)
    {
        (_segment, _count) = (segment, segment == _segment ? _count : 0);
        for (int i = 0; i < _count; i++)
        {
            if (_columns[i] == column)
            {
                return;
            }
        }

        if (_count < MostColumns)
        {
            _columns[_count++] = column;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Prefetch(ReadOnlySpan<PageVisit> visits)
    {
        for (Link link = Link.Part; link <= Link.Planes; link++)
        {
            foreach (ref readonly PageVisit visit in visits)
            {
                for (int i = 0; i < _count && visit.Scan.Stored.Segment == _segment; i++)
                {
                    Prefetch(link, _columns[i].Pages[visit.Page], visit.Possible);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Prefetch(Link link, Part<ColumnPage> part, uint blocks)
    {
        if (link == Link.Part)
        {
            Cache.Prefetch(part, 16);
        }
        else if (link == Link.Page && part.Loaded is { } page)
        {
            // Two blocks share a cache line.
            Cache.Prefetch(page, 0);
            foreach (int block in new SetBits((blocks | (blocks << 1)) & 0xAAAAAAAA))
            {
                Cache.PrefetchAt(in Unsafe.Add(ref MemoryMarshal.GetReference(page.Blocks), block));
            }
        }
        else if (part.Loaded is { } loaded)
        {
            // The array's length lies before its elements.
            Cache.Prefetch(loaded.Planes, -1);
            foreach (int block in new SetBits(loaded.HasNarrowWords ? blocks : 0))
            {
                Cache.Prefetch(loaded.Planes, loaded.WordBoundsAt(block));
            }
        }
    }

    private enum Link
    {
        Part,
        Page,
        Planes,
    }
}
