using System.Runtime.Intrinsics;
using Grasshopper.Linq.Segments;

namespace Grasshopper.Linq.Scanning.Kernels;

/// <summary>
/// The inner loops of a crawl. Each call covers one column of one page, and names its blocks by the bits of a number.
/// </summary>
internal abstract class CrawlKernels
{
    private static readonly CrawlKernels Widest = For(
        Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : Vector128.IsHardwareAccelerated ? 128 : 0);

    public static CrawlKernels For(int? vectorBits) => vectorBits switch
    {
        null => Widest,
        512 => new VectorKernels<Simd512, Vector512<byte>>(),
        256 => new VectorKernels<Simd256, Vector256<byte>>(),
        128 => new VectorKernels<Simd128, Vector128<byte>>(),
        0 => new ScalarKernels(),
        _ => throw new ArgumentOutOfRangeException(nameof(vectorBits)),
    };

    /// <summary>Whether <see cref="CompressKernel"/> may be used.</summary>
    public virtual bool CanCompress => false;

    /// <summary>A bit for each block of a page whose bound lies in the range.</summary>
    public abstract uint Between(ulong[] bounds, int page, ulong low, ulong high);

    /// <summary>The blocks of a page whose bounds overlap one of some ranges, and those that lie within one.</summary>
    public abstract (uint Possible, uint Inside) Classify(BlockStatistics bounds, int page, ReadOnlySpan<CodeRange> ranges);

    /// <summary>Narrows the mask to the rows whose codes are in the set. If it <paramref name="skips"/>, it may rule out words by their bounds.</summary>
    /// <returns>The blocks that still have rows.</returns>
    public abstract uint Keep(ColumnPage page, uint blocks, CodeSet codes, PageMask mask, bool skips);

    /// <summary>The sum of the codes of the rows in the mask, and how many rows those are.</summary>
    public abstract (UInt128 Sum, int Rows) Sum(ColumnPage page, uint blocks, PageMask mask);
}
