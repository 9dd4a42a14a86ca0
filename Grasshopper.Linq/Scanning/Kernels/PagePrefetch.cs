using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using Grasshopper.Linq.Segments;

namespace Grasshopper.Linq.Scanning.Kernels;

/// <summary>
/// Reaching a page's bytes takes three dependent cache misses: its part, its content, and the arrays of that. They cost as much
/// as crawling the page, so each is asked for one page earlier than the next. Nothing is loaded from disk for this.
/// </summary>
internal static unsafe class PagePrefetch
{
    private const int CacheLine = 64;

    /// <summary>Prepares for the pages after this one, guessing from the blocks read here how much of them will be read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void After(ReadOnlySpan<Part<ColumnPage>> pages, int page, uint blocks)
    {
        if (!Sse.IsSupported || page + 3 >= pages.Length)
        {
            return;
        }

        Lines(pages[page + 3], 1);
        Lines(pages[page + 2].Loaded, 2);
        if (BitOperations.PopCount(blocks) > 2 && pages[page + 1].Loaded is { } next)
        {
            Lines(next.Min, (BlockIndex.PageBlocks * sizeof(ulong) / CacheLine) + 1);
            Lines(next.Max, (BlockIndex.PageBlocks * sizeof(ulong) / CacheLine) + 1);
            Lines(next.Blocks, (BlockIndex.PageBlocks * sizeof(SlicedBlock) / CacheLine) + 1);
            Lines(next.Planes, BitOperations.PopCount(blocks) > 8 ? BlockIndex.PageBlocks + 1 : 1);
        }
    }

    // The collector may move the object meanwhile, and a null is fine too: a prefetch never faults.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Lines(object? target, int lines)
    {
        byte* start = (byte*)Unsafe.As<object?, nint>(ref target);
        for (int line = 0; line < lines; line++)
        {
            Sse.Prefetch0(start + (line * CacheLine));
        }
    }
}
