using System.Numerics;
using System.Runtime.CompilerServices;
using Grasshopper.Linq.Segments;

namespace Grasshopper.Linq.Scanning.Kernels;

/// <summary>Lists the rows of a page. A row's place is its block's number times the most rows in one, plus its own.</summary>
internal static class RowPlaces
{
    public const int RowBits = 11;

    /// <summary>Lists the places of the rows of some words of a mask. There must be room for a whole last word.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void List(ReadOnlySpan<ushort> list, ReadOnlySpan<ulong> words, Span<ushort> places)
    {
        int count = 0;
        foreach (ushort word in list)
        {
            count = ListRows(word, words[word], places, count);
        }
    }

    /// <summary>Asks for every plane of some words, so that the misses of a gather overlap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Prefetch(ColumnPage page, ReadOnlySpan<ushort> words)
    {
        ReadOnlySpan<SlicedBlock> blocks = page.Blocks;
        (byte[] planes, int lowerPlanes) = (page.Planes, page.LowerPlanes);
        foreach (ushort word in words)
        {
            ref readonly SlicedBlock block = ref blocks[word / PageMask.BlockWords];
            int row = word % PageMask.BlockWords * SlicedBlock.WordRows;
            Cache.Prefetch(planes, block.Top + row);
            for (int plane = 0; plane < lowerPlanes; plane++)
            {
                Cache.Prefetch(planes, block.Lower + (plane * block.Stride) + row);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ListRows(int word, ulong bits, Span<ushort> places, int count)
    {
        // Four at a time, needed or not, so that the loop's end is seldom mispredicted.
        int first = word * SlicedBlock.WordRows, end = count + BitOperations.PopCount(bits);
        do
        {
            Span<ushort> four = places.Slice(count, 4);
            four[0] = (ushort)(first + BitOperations.TrailingZeroCount(bits));
            four[1] = (ushort)(first + BitOperations.TrailingZeroCount(bits &= bits - 1));
            four[2] = (ushort)(first + BitOperations.TrailingZeroCount(bits &= bits - 1));
            four[3] = (ushort)(first + BitOperations.TrailingZeroCount(bits &= bits - 1));
            count += 4;
        }
        while ((bits &= bits - 1) != 0);

        return end;
    }
}
