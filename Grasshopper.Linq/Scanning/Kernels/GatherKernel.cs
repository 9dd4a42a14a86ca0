using System.Numerics;
using System.Runtime.CompilerServices;
using Grasshopper.Linq.Format;
using Grasshopper.Linq.Segments;

namespace Grasshopper.Linq.Scanning.Kernels;

/// <summary>Puts codes together again from their planes, as <see cref="ulong"/> or, where they all fit, as <see cref="uint"/>.</summary>
internal static unsafe class GatherKernel<TCode>
    where TCode : unmanaged, IBinaryInteger<TCode>
{
    // Where at least one row in so many is wanted, putting them all together by vectors costs less than fetching each.
    private const int DenseShare = 8;

    /// <summary>The codes of scattered rows, whose places rise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public static void Gather(ColumnPage page, ReadOnlySpan<ushort> places, Span<TCode> codes)
    {
        Span<TCode> all = stackalloc TCode[Tuning.MaxBlockRows];
        while (!places.IsEmpty)
        {
            int index = places[0] >> RowPlaces.RowBits, count = CountBelow(places, (index + 1) << RowPlaces.RowBits);
            ref readonly SlicedBlock block = ref page.Blocks[index];
            int start = places[0] % Tuning.MaxBlockRows & -SlicedBlock.WordRows, end = (places[count - 1] % Tuning.MaxBlockRows) + 1;
            if (block.LowerPlanes > 2)
            {
                for (int i = 0; i < count; i++)
                {
                    codes[i] = TCode.CreateTruncating(block.CodeAt(page.Planes, places[i] % Tuning.MaxBlockRows));
                }
            }
            else if (count * DenseShare > end - start && Vector.IsHardwareAccelerated)
            {
                Unslice(page.Planes, in block, start, end, all);
                Pick(all, places[..count], codes);
            }
            else
            {
                GatherNarrow(page.Planes, in block, places[..count], codes);
            }

            places = places[count..];
            codes = codes[count..];
        }
    }

    /// <summary>The codes of a whole block, into room for the largest.</summary>
    public static void Unslice(ColumnPage page, int index, Span<TCode> codes)
    {
        ref readonly SlicedBlock block = ref page.Blocks[index];
        if (Vector.IsHardwareAccelerated && block.LowerPlanes <= 2)
        {
            Unslice(page.Planes, in block, 0, block.Rows, codes);
            return;
        }

        for (int row = 0; row < block.Rows; row++)
        {
            codes[row] = TCode.CreateTruncating(block.CodeAt(page.Planes, row));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CountBelow(ReadOnlySpan<ushort> places, int limit) =>
        limit > places[^1] ? places.Length : places.IndexOfAnyExceptInRange((ushort)0, (ushort)(limit - 1));

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Pick(ReadOnlySpan<TCode> all, ReadOnlySpan<ushort> places, Span<TCode> codes)
    {
        fixed (TCode* source = all[..Tuning.MaxBlockRows], target = codes[..places.Length])
        fixed (ushort* rows = places)
        {
            const int Row = Tuning.MaxBlockRows - 1;
            nint i = 0;
            for (; i < places.Length - 3; i += 4)
            {
                target[i] = source[(nuint)rows[i] & Row];
                target[i + 1] = source[(nuint)rows[i + 1] & Row];
                target[i + 2] = source[(nuint)rows[i + 2] & Row];
                target[i + 3] = source[(nuint)rows[i + 3] & Row];
            }

            for (; i < places.Length; i++)
            {
                target[i] = source[(nuint)rows[i] & Row];
            }
        }
    }

    // A block with fewer than three planes masks off what it read in their place.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void GatherNarrow(Span<byte> planes, ref readonly SlicedBlock block, ReadOnlySpan<ushort> places, Span<TCode> codes)
    {
        ReadOnlySpan<byte> top = planes.Slice(block.Top, Tuning.MaxBlockRows);
        ReadOnlySpan<byte> low = planes.Slice(block.Plane(0).Start, Tuning.MaxBlockRows), next = planes.Slice(block.Plane(1).Start, Tuning.MaxBlockRows);
        (ulong min, ulong span, int shift, ulong mask) = (block.Min, block.Span, block.Shift, block.LowerMask);
        codes = codes[..places.Length];
        for (int i = 0; i < places.Length; i++)
        {
            int row = places[i] & (Tuning.MaxBlockRows - 1);
            codes[i] = TCode.CreateTruncating(min + Math.Min(((ulong)top[row] << shift) | ((low[row] | ((ulong)next[row] << 8)) & mask), span));
        }
    }

    // The start is that of a word, and the end is rounded up to a vector.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Unslice(Span<byte> planes, ref readonly SlicedBlock block, int start, int end, Span<TCode> codes)
    {
        (Vector<uint> span, Vector<TCode> min, Vector<ushort> mask) = (new((uint)block.Span), new(TCode.CreateTruncating(block.Min)), new((ushort)block.LowerMask));
        (int shift, nint half) = (block.Shift, Vector<uint>.Count);

        // The next block is often wanted next. Its planes follow these.
        (nint topAhead, nint lowerAhead) = (block.Stride, block.Stride * block.LowerPlanes);
        fixed (byte* top = planes.Slice(block.Top, Tuning.MaxBlockRows), low = planes.Slice(block.Plane(0).Start, Tuning.MaxBlockRows))
        fixed (byte* next = planes.Slice(block.Plane(1).Start, Tuning.MaxBlockRows))
        fixed (TCode* target = codes[..Tuning.MaxBlockRows])
        {
            for (nint row = start; row < end; row += 2 * half)
            {
                Vector<ushort> tops = Widen(top + row);
                (Vector<uint> left, Vector<uint> right) = (Vector.WidenLower(tops), Vector.WidenUpper(tops));
                if (shift > 0)
                {
                    Cache.Prefetch(low + row + lowerAhead);
                    Cache.Prefetch(next + row + lowerAhead);
                    Vector<ushort> lowers = (Widen(low + row) | (Widen(next + row) << 8)) & mask;
                    (left, right) = ((left << shift) | Vector.WidenLower(lowers), (right << shift) | Vector.WidenUpper(lowers));
                }

                Cache.Prefetch(top + row + topAhead);
                Store(Vector.Min(left, span), min, target + row);
                Store(Vector.Min(right, span), min, target + row + half);
            }
        }
    }

    // It loads twice the bytes that it needs, which the page's padding allows.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<ushort> Widen(byte* bytes) => Vector.WidenLower(Vector.Load(bytes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Vector<uint> offsets, Vector<TCode> min, TCode* codes)
    {
        if (sizeof(TCode) == sizeof(uint))
        {
            (offsets.As<uint, TCode>() + min).Store(codes);
        }
        else
        {
            (Vector.WidenLower(offsets).As<ulong, TCode>() + min).Store(codes);
            (Vector.WidenUpper(offsets).As<ulong, TCode>() + min).Store(codes + Vector<ulong>.Count);
        }
    }
}
