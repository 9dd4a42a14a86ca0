using System.Numerics;
using System.Runtime.CompilerServices;
using Grasshopper.Linq.Scanning.Kernels;
using Grasshopper.Linq.Segments;

namespace Grasshopper.Linq.Scanning;

/// <summary>The rows of one page that a scan selects. Each thread has one, and reuses it from page to page.</summary>
internal sealed class Selection
{
    private readonly PageCrawler _crawler;
    private RowReader? _reader;

    // The blocks whose bits are in the mask. A whole block has its bits filled in only if someone asks.
    private uint _masked;

    public Selection(ScanRequest request)
    {
        Request = request;
        _crawler = new PageCrawler(this);
    }

    public ScanRequest Request { get; }

    public SegmentScan Scan { get; private set; } = null!;

    public Segment Segment { get; private set; } = null!;

    public int Page { get; private set; }

    public int FirstBlock => Page * BlockIndex.PageBlocks;

    /// <summary>The blocks that have a selected row.</summary>
    public uint Blocks { get; private set; }

    /// <summary>The blocks of which every row is selected, and which can therefore be answered from their statistics.</summary>
    public uint Whole { get; private set; }

    /// <summary>How many blocks have had a column read, on all pages so far: a measure of the work done.</summary>
    public int BlocksRead { get; private set; }

    /// <summary>The blocks of this selection that <see cref="ScanCounts"/> has counted as scanned.</summary>
    public uint Counted { get; set; }

    public Lookahead Lookahead { get; } = new();

    private PageMask Mask { get; } = new();

    /// <summary>Tells from their bounds which of some blocks of a page the scan must look at. The selection is left empty.</summary>
    public PageVisit Classify(SegmentScan scan, int page, uint blocks)
    {
        (Scan, Segment, Page, Blocks) = (scan, scan.Stored.Segment, page, 0);
        (uint possible, uint inside) = _crawler.Classify(scan.Filter, blocks);
        return new(scan, page, possible, inside);
    }

    /// <summary>Selects the rows of some blocks of a page that meet the scan's conditions. False if there are none.</summary>
    public bool Select(SegmentScan scan, int page, uint blocks) => Select(Classify(scan, page, blocks), blocks);

    /// <inheritdoc cref="Select(SegmentScan, int, uint)"/>
    public bool Select(PageVisit visit, uint blocks)
    {
        Request.ThrowIfStopped();
        SegmentScan scan = visit.Scan;
        (Scan, Segment, Page, _masked, Counted) = (scan, scan.Stored.Segment, visit.Page, 0, 0);
        Whole = ~(scan.Stored.Deleted?.BlocksOf(Page) ?? 0);
        Keep(scan.Filter, visit.Possible & blocks, visit.Inside & blocks);
        foreach (int block in new SetBits(Blocks & ~Whole & ~_masked))
        {
            Blocks &= MaskOf(1u << block).Live[block] == 0 ? ~(1u << block) : uint.MaxValue;
        }

        if (scan.Checks is not null)
        {
            scan.Checks.ForEach(Check);
        }

        Request.Trace?.Matched(this);
        Request.Counts?.Matched(this);
        return Blocks != 0;
    }

    /// <summary>Narrows the selection: first by the blocks' bounds, and then by crawling those that the bounds leave open.</summary>
    public void Keep(CodeFilter filter)
    {
        (uint possible, uint inside) = _crawler.Classify(filter, Blocks);
        Keep(filter, possible, inside);
    }

    /// <summary>The mask, with the bits of at least these blocks filled in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PageMask MaskOf(uint blocks)
    {
        (PageMask mask, RowSet? deleted, int first) = (Mask, Scan.Stored.Deleted, FirstBlock);
        ReadOnlySpan<int> starts = Segment.Blocks.Starts.AsSpan(first);
        foreach (int block in new SetBits(blocks & ~_masked))
        {
            mask.Fill(block, starts[block + 1] - starts[block], deleted?.BitmapOf(first + block));
        }

        _masked |= blocks;
        return Mask;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Count(uint blocks = uint.MaxValue)
    {
        int count = 0;
        foreach (int block in new SetBits(blocks & Whole))
        {
            count += Segment.Blocks.RowsOf(FirstBlock + block);
        }

        foreach (int block in new SetBits(blocks & Blocks & ~Whole))
        {
            count += Mask.Count(block);
        }

        return count;
    }

    /// <summary>Loads a column's page, in order to read some blocks: the rows of a mask or, without one, what a filter needs.</summary>
    public ColumnPage Read(SegmentColumn column, uint blocks, PageMask? rows)
    {
        Request.Counts?.Reading(this, column, blocks);
        Lookahead.NoteRead(Segment, column);
        ColumnPage page = column.Page(Page);
        BlocksRead += BitOperations.PopCount(blocks);
        Request.Trace?.Read(this, page, blocks, rows);
        return page;
    }

    /// <summary>The selected rows of some blocks, in batches.</summary>
    public RowReader Rows(uint blocks = uint.MaxValue) => (_reader ??= new RowReader(this)).Start(blocks & Blocks);

    /// <summary>Gives the memory back. The selection cannot be used again.</summary>
    public void Release()
    {
        Mask.Release();
        _reader?.Release();
    }

    private void Keep(CodeFilter filter, uint possible, uint inside)
    {
        uint crossing = possible & ~inside;
        Blocks = crossing == 0 ? inside : inside | _crawler.Crawl(filter, crossing, MaskOf(crossing));
        Whole &= inside;
    }

    private void Check(RowFunction<bool> condition)
    {
        for (RowReader rows = Rows(); rows.Next();)
        {
            Array[] values = rows.Load(condition.Columns);
            for (int i = 0; i < rows.Count; i++)
            {
                Request.ThrowIfStopped();
                if (!condition.Invoke(values, i))
                {
                    (int block, int row) = rows.PlaceOf(i);
                    Mask.Remove(block, row);
                    Whole &= ~(1u << block);
                    Blocks &= Mask.Live[block] == 0 ? ~(1u << block) : uint.MaxValue;
                }
            }
        }
    }
}
