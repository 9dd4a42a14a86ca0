using Grasshopper.Linq.Scanning.Kernels;
using Grasshopper.Linq.Segments;

namespace Grasshopper.Linq.Scanning;

/// <summary>
/// What the scans of one query did, for telemetry. The counts mean what those of a <see cref="ScanTrace"/> do, but are taken a
/// page at a time, by any number of threads.
/// </summary>
internal sealed class ScanCounts
{
    private long _rowsScanned;
    private long _rowsMatched;
    private long _cacheHits;
    private long _cacheMisses;

    public long RowsScanned => _rowsScanned;

    public long RowsMatched => _rowsMatched;

    public long CacheHits => _cacheHits;

    public long CacheMisses => _cacheMisses;

    /// <summary>Only the thread that leads a scan hops.</summary>
    public long Hops { get; set; }

    /// <summary>Adds what a scan in another process did.</summary>
    public void Add(long rowsScanned, long rowsMatched, long hops)
    {
        Interlocked.Add(ref _rowsScanned, rowsScanned);
        Interlocked.Add(ref _rowsMatched, rowsMatched);
        Hops += hops;
    }

    public void Matched(Selection selection)
    {
        if (selection.Blocks != 0)
        {
            Interlocked.Add(ref _rowsMatched, selection.Count());
        }
    }

    /// <summary>Notes that some blocks of a column are about to be read. A block counts once, however many of its columns are.</summary>
    public void Reading(Selection selection, SegmentColumn column, uint blocks)
    {
        if (selection.Segment.File is not null)
        {
            Interlocked.Increment(ref column.IsLoaded(selection.Page) ? ref _cacheHits : ref _cacheMisses);
        }

        blocks &= ~selection.Counted;
        if (blocks != 0)
        {
            selection.Counted |= blocks;
            Interlocked.Add(ref _rowsScanned, LiveRows(selection, blocks));
        }
    }

    private static int LiveRows(Selection selection, uint blocks)
    {
        (BlockIndex index, RowSet? deleted, int first) = (selection.Segment.Blocks, selection.Scan.Stored.Deleted, selection.FirstBlock);
        int rows = 0;
        foreach (int block in new SetBits(blocks))
        {
            rows += index.RowsOf(first + block);
        }

        foreach (int block in new SetBits(blocks & (deleted?.BlocksOf(selection.Page) ?? 0)))
        {
            foreach (ulong word in deleted!.BitmapOf(first + block)!)
            {
                rows -= (int)ulong.PopCount(word);
            }
        }

        return rows;
    }
}
