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
    // Up to here, a pass for each range costs less than a table for each block.
    private const int FewRanges = 8;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override uint Between(ulong[] bounds, int page, ulong low, ulong high) =>
        Words<TSimd, TVector>.Between(bounds.AsSpan(page * BlockIndex.PageBlocks, BlockIndex.PageBlocks), low, high);

    public override uint Keep(ColumnPage page, uint blocks, CodeSet codes, PageMask mask, bool skips) =>
        codes.Overlapping(page.Bounds.Low, page.Bounds.High) is { Length: <= FewRanges } ranges
            ? RangeKernel<TSimd, TVector>.Keep(page, blocks, ranges, mask, skips)
            : SetKernel<TSimd, TVector>.Keep(page, blocks, codes, mask);

    public override UInt128 Sum(ColumnPage page, uint blocks, PageMask mask) => SumKernel<TSimd, TVector>.Sum(page, blocks, mask);
}
