using Grasshopper.Linq.Scanning.Kernels;
using Grasshopper.Linq.Segments;

namespace Grasshopper.Linq.Scanning;

/// <summary>Applies a filter to the page that a selection is on.</summary>
internal sealed class PageCrawler(Selection selection)
{
    private readonly CrawlKernels _kernels = selection.Request.Context.Kernels;
    private readonly bool _usesBounds = selection.Request.Strategy != ScanStrategy.Crawler;
    private Stack<PageMask>? _spareMasks;

    /// <summary>Tells from their bounds which of the blocks may have a matching row, and which have no other.</summary>
    public (uint Possible, uint Inside) Classify(CodeFilter filter, uint blocks)
    {
        switch (filter)
        {
            case CodeFilter.Leaf leaf:
                return _usesBounds ? Classify(leaf, blocks) : (blocks, 0);
            case CodeFilter.And and:
                uint insideAll = blocks;
                for (int i = 0; i < and.Parts.Length && blocks != 0; i++)
                {
                    (blocks, uint inside) = Classify(and.Parts[i], blocks);
                    insideAll &= inside;
                }

                return (blocks, insideAll);
            default:
                uint possibleAny = 0, insideAny = 0;
                foreach (CodeFilter part in ((CodeFilter.Or)filter).Parts)
                {
                    (uint possible, uint inside) = Classify(part, blocks);
                    (possibleAny, insideAny) = (possibleAny | possible, insideAny | inside);
                }

                return (possibleAny, insideAny);
        }
    }

    /// <summary>Narrows the mask to the matching rows of the blocks, and returns those that have any.</summary>
    public uint Crawl(CodeFilter filter, uint blocks, PageMask mask)
    {
        switch (filter)
        {
            case CodeFilter.Leaf leaf:
                blocks = _kernels.Keep(selection.Read(leaf.Column, blocks, rows: null), blocks, leaf.Codes, mask, _usesBounds);
                selection.Request.Trace?.Filtered(mask);
                return blocks;
            case CodeFilter.And and:
                for (int i = 0; i < and.Parts.Length && blocks != 0; i++)
                {
                    blocks = Narrow(and.Parts[i], blocks, mask);
                }

                return blocks;
            default:
                return CrawlAny(((CodeFilter.Or)filter).Parts, blocks, mask);
        }
    }

    private uint Narrow(CodeFilter filter, uint blocks, PageMask mask)
    {
        (uint possible, uint inside) = Classify(filter, blocks);
        return possible == inside ? inside : inside | Crawl(filter, possible & ~inside, mask);
    }

    private (uint Possible, uint Inside) Classify(CodeFilter.Leaf leaf, uint blocks)
    {
        if (leaf.Implied is { } implied && (blocks = Classify(implied, blocks).Possible) == 0)
        {
            return (0, 0);
        }

        BlockStatistics bounds = leaf.Column.Statistics;
        CodeRange[] ranges = leaf.Codes.Ranges;
        uint possible = 0, inside = 0;
        if (ranges.Length <= 8)
        {
            (possible, inside) = _kernels.Classify(bounds, selection.Page, ranges);
            return (possible & blocks, inside & blocks);
        }

        foreach (int block in new SetBits(blocks))
        {
            (ulong min, ulong max) = (bounds.Min[selection.FirstBlock + block], bounds.Max[selection.FirstBlock + block]);
            if (leaf.Codes.Overlapping(min, max) is [var first, ..])
            {
                possible |= 1u << block;
                inside |= first.Low <= min && max <= first.High ? 1u << block : 0;
            }
        }

        return (possible, inside);
    }

    // Each branch is tried on the rows that no branch before it took.
    private uint CrawlAny(CodeFilter[] branches, uint blocks, PageMask mask)
    {
        _spareMasks ??= [];
        PageMask left = _spareMasks.TryPop(out PageMask? spare) ? spare : new(), tried = _spareMasks.TryPop(out spare) ? spare : new();
        foreach (int block in new SetBits(blocks))
        {
            left.Clear(block);
            left.Include(mask, block);
            mask.Clear(block);
        }

        uint kept = 0;
        foreach (CodeFilter branch in branches)
        {
            selection.Request.ThrowIfStopped();
            uint possible = Classify(branch, blocks).Possible;
            foreach (int block in new SetBits(possible))
            {
                tried.Clear(block);
                tried.Include(left, block);
            }

            foreach (int block in new SetBits(possible == 0 ? 0 : Narrow(branch, possible, tried)))
            {
                mask.Include(tried, block);
                left.Remove(block, tried.Words(block));
                kept |= mask.Live[block] == 0 ? 0 : 1u << block;
                blocks &= left.Live[block] == 0 ? ~(1u << block) : uint.MaxValue;
            }
        }

        _spareMasks.Push(left);
        _spareMasks.Push(tried);
        return kept;
    }
}
