using System.Runtime.CompilerServices;
using Grasshopper.Linq.Segments;

namespace Grasshopper.Linq.Scanning.Kernels;

/// <summary>
/// The kernels at one vector width, 64 rows a step. They are all marked for full optimization at once, because vector code
/// that the JIT has not inlined runs about a hundred times slower, and a process's first queries would pay for that.
/// </summary>
internal sealed class VectorKernels<TSimd, TVector> : CrawlKernels
    where TSimd : struct, ISimd<TVector>
    where TVector : struct
{
    public override bool CanCompress => TSimd.Bytes == 64 && CompressKernel.IsSupported;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override uint Between(ulong[] bounds, int page, ulong low, ulong high) =>
        Words<TSimd, TVector>.Between(bounds.AsSpan(page * BlockIndex.PageBlocks), low, high);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override (uint Possible, uint Inside) Classify(BlockStatistics bounds, int page, ReadOnlySpan<CodeRange> ranges)
    {
        ReadOnlySpan<ulong> min = bounds.Min.AsSpan(page * BlockIndex.PageBlocks), max = bounds.Max.AsSpan(page * BlockIndex.PageBlocks);
        uint possible = 0, inside = 0;
        foreach ((ulong low, ulong high) in ranges)
        {
            possible |= Words<TSimd, TVector>.Between(min, 0, high) & Words<TSimd, TVector>.Between(max, low, ulong.MaxValue);
            inside |= Words<TSimd, TVector>.Between(min, low, ulong.MaxValue) & Words<TSimd, TVector>.Between(max, 0, high);
        }

        return (possible, inside);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override uint Keep(ColumnPage page, uint blocks, CodeSet codes, PageMask mask, bool skips)
    {
        bool usesWordBounds = skips && page.HasNarrowWords;
        mask.WordsRead += usesWordBounds ? uint.PopCount(blocks) : 0;
        ReadOnlySpan<CodeRange> ranges = codes.Ranges.Length == 1 ? codes.Ranges : codes.Overlapping(page.Bounds.Low, page.Bounds.High);
        if (ranges.Length == 1)
        {
            RangeKernel<TSimd, TVector>.Keep(page, blocks, ranges[0], mask, usesWordBounds);
        }
        else
        {
            SetKernel<TSimd, TVector>.Keep(page, blocks, codes, ranges, mask, usesWordBounds);
        }

        uint left = 0;
        foreach (int block in new SetBits(blocks))
        {
            left |= ((mask.Live[block] = Words<TSimd, TVector>.Between(mask.Words(block), 1, ulong.MaxValue)) == 0 ? 0 : 1u) << block;
        }

        return left;
    }

    public override (UInt128 Sum, int Rows) Sum(ColumnPage page, uint blocks, PageMask mask) => SumKernel<TSimd, TVector>.Sum(page, blocks, mask);
}
