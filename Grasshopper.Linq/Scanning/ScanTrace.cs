using Grasshopper.Linq.Scanning.Kernels;
using Grasshopper.Linq.Segments;
using Grasshopper.Linq.Storage;

namespace Grasshopper.Linq.Scanning;

/// <summary>A record of what one scan did with each block. A traced scan runs on one thread.</summary>
internal sealed class ScanTrace
{
    private readonly List<(int Rows, Fate Fate)> _blocks = [];
    private readonly Dictionary<Segment, int> _firstBlocks = [];

    public enum Fate
    {
        Skipped,
        AnsweredFromStatistics,
        Crawled,
    }

    /// <summary>Every block of every segment, in order.</summary>
    public IReadOnlyList<(int Rows, Fate Fate)> Blocks => _blocks;

    public long RowsTotal { get; private set; }

    public long RowsMatched { get; private set; }

    public long BytesRead { get; private set; }

    public long Hops { get; set; }

    /// <summary>What a cluster's client did. All zero for a cube in one process.</summary>
    public (int RegionsTotal, int RegionsAsked, long BytesMoved) Spread { get; set; }

    /// <summary>Forgets any earlier scan.</summary>
    public void Start(IReadOnlyList<StoredSegment> segments)
    {
        _blocks.Clear();
        _firstBlocks.Clear();
        RowsTotal = RowsMatched = BytesRead = Hops = 0;
        foreach (StoredSegment stored in segments)
        {
            _firstBlocks[stored.Segment] = _blocks.Count;
            RowsTotal += stored.LiveRows;
            BlockIndex index = stored.Segment.Blocks;
            for (int block = 0; block < index.Count; block++)
            {
                int deleted = stored.Deleted?.BitmapOf(block)?.Sum(word => (int)ulong.PopCount(word)) ?? 0;
                _blocks.Add((index.RowsOf(block) - deleted, Fate.Skipped));
            }
        }
    }

    /// <summary>Appends what a scan in another process did.</summary>
    public void Add(IReadOnlyList<(int Rows, Fate Fate)> blocks, long rowsMatched, long bytesRead, long hops)
    {
        _blocks.AddRange(blocks);
        RowsTotal += blocks.Sum(block => (long)block.Rows);
        (RowsMatched, BytesRead, Hops) = (RowsMatched + rowsMatched, BytesRead + bytesRead, Hops + hops);
    }

    public void Matched(Selection selection)
    {
        RowsMatched += selection.Count();
        Note(selection, selection.Blocks, Fate.AnsweredFromStatistics);
    }

    /// <summary>Notes that some blocks were read: all the planes of a mask's words or, without one, what a filter will report.</summary>
    public void Read(Selection selection, ColumnPage page, uint blocks, PageMask? rows)
    {
        Note(selection, blocks, Fate.Crawled);
        foreach (int index in new SetBits(rows is null ? 0 : blocks))
        {
            SlicedBlock block = page.Blocks[index];
            BytesRead += (block.Span == 0 ? 0 : block.LowerPlanes + 1) * uint.PopCount(rows!.Live[index]) * SlicedBlock.WordRows;
        }
    }

    public void Filtered(PageMask mask)
    {
        BytesRead += mask.WordsRead * SlicedBlock.WordRows;
        mask.WordsRead = 0;
    }

    private void Note(Selection selection, uint blocks, Fate fate)
    {
        foreach (int index in new SetBits(blocks))
        {
            int block = _firstBlocks[selection.Segment] + selection.FirstBlock + index;
            _blocks[block] = (_blocks[block].Rows, (Fate)Math.Max((int)fate, (int)_blocks[block].Fate));
        }
    }
}
