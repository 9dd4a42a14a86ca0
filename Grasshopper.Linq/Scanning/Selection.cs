using System.Numerics;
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

    private PageMask Mask { get; } = new();

    /// <summary>Selects the rows of some blocks of a page that meet the scan's conditions. False if there are none.</summary>
    public bool Select(SegmentScan scan, int page, uint blocks)
    {
        Request.ThrowIfStopped();
        (Scan, Segment, Page, Blocks, _masked) = (scan, scan.Stored.Segment, page, blocks, 0);
        Counted = 0;
        Whole = blocks & ~(scan.Stored.Deleted?.BlocksOf(page) ?? 0);
        Keep(scan.Filter);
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
        uint crossing = possible & ~inside;
        Blocks = crossing == 0 ? inside : inside | _crawler.Crawl(filter, crossing, MaskOf(crossing));
        Whole &= inside;
    }

    /// <summary>The mask, with the bits of at least these blocks filled in.</summary>
    public PageMask MaskOf(uint blocks)
    {
        foreach (int block in new SetBits(blocks & ~_masked))
        {
            Mask.Fill(block, Segment.Blocks.RowsOf(FirstBlock + block), Scan.Stored.Deleted?.BitmapOf(FirstBlock + block));
        }

        _masked |= blocks;
        return Mask;
    }

    public int Count()
    {
        int count = 0;
        foreach (int block in new SetBits(Whole))
        {
            count += Segment.Blocks.RowsOf(FirstBlock + block);
        }

        foreach (int block in new SetBits(Blocks & ~Whole))
        {
            count += Mask.Count(block);
        }

        return count;
    }

    /// <summary>Loads a column's page, in order to read the masked rows of some blocks.</summary>
    public ColumnPage Read(SegmentColumn column, uint blocks, PageMask mask, bool allPlanes = true)
    {
        Request.Counts?.Reading(this, column, blocks);
        PagePrefetch.After(column.Pages, Page, blocks);
        ColumnPage page = column.Page(Page);
        BlocksRead += BitOperations.PopCount(blocks);
        Request.Trace?.Read(this, page, blocks, mask, allPlanes);
        return page;
    }

    /// <summary>The selected rows of some blocks, in batches.</summary>
    public RowReader Rows(uint blocks = uint.MaxValue) => (_reader ??= new RowReader(this)).Start(blocks & Blocks);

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
