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

    public override uint Keep(ColumnPage page, uint blocks, CodeSet codes, PageMask mask, bool skips)
    {
        uint kept = 0;
        foreach (int block in new SetBits(blocks))
        {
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

    public override UInt128 Sum(ColumnPage page, uint blocks, PageMask mask)
    {
        UInt128 sum = 0;
        foreach (int block in new SetBits(blocks))
        {
            foreach (int row in Rows(mask, block))
            {
                sum += page.Blocks[block].CodeAt(page.Planes, row);
            }
        }

        return sum;
    }

    private static MaskRows Rows(PageMask mask, int block) => new(mask.Words(block), mask.Live[block]);
}
