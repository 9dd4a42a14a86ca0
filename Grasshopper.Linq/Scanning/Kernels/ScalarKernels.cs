using Grasshopper.Linq.Segments;

namespace Grasshopper.Linq.Scanning.Kernels;

/// <summary>The kernels a row at a time: the reference for the vector ones, and what runs where there are no vectors.</summary>
internal sealed class ScalarKernels : CrawlKernels
{
    public override uint Between(ulong[] bounds, int page, ulong low, ulong high)
    {
        uint blocks = 0;
        for (int block = 0; block < BlockIndex.PageBlocks; block++)
        {
            ulong bound = bounds[(page * BlockIndex.PageBlocks) + block];
            blocks |= low <= bound && bound <= high ? 1u << block : 0;
        }

        return blocks;
    }

    public override (uint Possible, uint Inside) Classify(BlockStatistics bounds, int page, ReadOnlySpan<CodeRange> ranges)
    {
        uint possible = 0, inside = 0;
        foreach ((ulong low, ulong high) in ranges)
        {
            possible |= Between(bounds.Min, page, 0, high) & Between(bounds.Max, page, low, ulong.MaxValue);
            inside |= Between(bounds.Min, page, low, high) & Between(bounds.Max, page, low, high);
        }

        return (possible, inside);
    }

    public override uint Keep(ColumnPage page, uint blocks, CodeSet codes, PageMask mask, bool skips)
    {
        uint kept = 0;
        foreach (int block in new SetBits(blocks))
        {
            mask.WordsRead += uint.PopCount(mask.Live[block]) * (page.Blocks[block].LowerPlanes + 1);
            foreach (int row in Rows(mask, block))
            {
                if (!codes.Contains(page.Blocks[block].CodeAt(page.Planes, row)))
                {
                    mask.Remove(block, row);
                }
            }

            kept |= mask.Live[block] == 0 ? 0 : 1u << block;
        }

        return kept;
    }

    public override (UInt128 Sum, int Rows) Sum(ColumnPage page, uint blocks, PageMask mask)
    {
        (UInt128 sum, int rows) = (0, 0);
        foreach (int block in new SetBits(blocks))
        {
            foreach (int row in Rows(mask, block))
            {
                (sum, rows) = (sum + page.Blocks[block].CodeAt(page.Planes, row), rows + 1);
            }
        }

        return (sum, rows);
    }

    private static MaskRows Rows(PageMask mask, int block) => new(mask.Words(block), mask.Live[block]);
}
