using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Grasshopper.Linq.Format;
using Grasshopper.Linq.Segments;

namespace Grasshopper.Linq.Scanning.Kernels;

/// <summary>Puts codes together again from their planes. A row's place is its block's number times the most rows in one, plus its own.</summary>
internal static class GatherKernel
{
    private const int RowBits = 11;

    /// <summary>Appends the places of a word's rows to a list that has room for 64 more, and returns its new length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int ListRows(int word, ulong bits, Span<ushort> places, int count)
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

    /// <summary>The codes of scattered rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Gather(ColumnPage page, ReadOnlySpan<ushort> places, Span<ulong> codes)
    {
        ReadOnlySpan<SlicedBlock> blocks = page.Blocks;
        (byte[] planes, int lowerPlanes) = (page.Planes, page.LowerPlanes);
        codes = codes[..places.Length];
        for (int i = 0; i < places.Length; i++)
        {
            ref readonly SlicedBlock block = ref blocks[places[i] >> RowBits];
            int row = places[i] % Tuning.MaxBlockRows;
            if (lowerPlanes > 2)
            {
                codes[i] = block.CodeAt(planes, row);
                continue;
            }

            // These branches go the same way for the whole page. A block with fewer planes masks off what it read instead.
            ulong offset = planes[block.Top + row];
            if (lowerPlanes > 0)
            {
                ulong lower = planes[block.Lower + row];
                if (lowerPlanes > 1)
                {
                    lower |= (ulong)planes[block.Lower + block.Stride + row] << 8;
                }

                offset = (offset << block.Shift) | (lower & block.LowerMask);
            }

            codes[i] = block.Min + Math.Min(offset, block.Span);
        }
    }

    /// <summary>The codes of a whole block, into room for the largest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Unslice(ColumnPage page, int index, Span<ulong> codes)
    {
        SlicedBlock block = page.Blocks[index];
        int step = Vector<byte>.Count;
        if (!Vector.IsHardwareAccelerated || block.LowerPlanes > 2)
        {
            for (int row = 0; row < block.Rows; row++)
            {
                codes[row] = block.CodeAt(page.Planes, row);
            }

            return;
        }

        for (int row = 0; row < block.Rows; row += step)
        {
            Span<Vector<ulong>> eight = MemoryMarshal.Cast<ulong, Vector<ulong>>(codes.Slice(row, step));
            Vector<byte> none = default, top = new(page.Planes, block.Top + row);
            Vector.Widen(top, out Vector<ushort> topLeft, out Vector<ushort> topRight);
            Vector.Widen(block.LowerPlanes > 0 ? new(page.Planes, block.Lower + row) : none, out Vector<ushort> lowLeft, out Vector<ushort> lowRight);
            Vector.Widen(block.LowerPlanes > 1 ? new(page.Planes, block.Lower + block.Stride + row) : none, out Vector<ushort> nextLeft, out Vector<ushort> nextRight);
            Store(in block, topLeft, lowLeft | (nextLeft << 8), eight[..4]);
            Store(in block, topRight, lowRight | (nextRight << 8), eight[4..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(ref readonly SlicedBlock block, Vector<ushort> top, Vector<ushort> lower, Span<Vector<ulong>> codes)
    {
        Vector<uint> span = new((uint)block.Span);
        Vector<uint> left = Vector.Min((Vector.WidenLower(top) << block.Shift) | Vector.WidenLower(lower), span);
        Vector<uint> right = Vector.Min((Vector.WidenUpper(top) << block.Shift) | Vector.WidenUpper(lower), span);
        Vector<ulong> min = new(block.Min);
        (codes[0], codes[1]) = (Vector.WidenLower(left) + min, Vector.WidenUpper(left) + min);
        (codes[2], codes[3]) = (Vector.WidenLower(right) + min, Vector.WidenUpper(right) + min);
    }
}
