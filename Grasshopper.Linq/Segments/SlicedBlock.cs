using System.Runtime.CompilerServices;
using Grasshopper.Linq.Keys;

namespace Grasshopper.Linq.Segments;

/// <summary>
/// Where one block's codes lie in a <see cref="ColumnPage"/>. Each code is an offset from <see cref="Min"/>, sliced into
/// planes of one byte a row. The top plane has an offset's eight senior bits, which settle most comparisons alone. The
/// lower planes have the <see cref="Shift"/> bits that remain, least significant byte first. A block of equal codes has no planes of its
/// own: its top plane is zeros that the page shares.
/// </summary>
internal struct SlicedBlock
{
    /// <summary>The rows that one 64-bit mask covers. Planes are padded to a multiple of it.</summary>
    public const int WordRows = 64;

    public ulong Min;

    /// <summary>The greatest offset.</summary>
    public ulong Span;

    /// <summary>The index of the top plane in the page's bytes.</summary>
    public int Top;

    /// <summary>The index of the first lower plane. The others follow it.</summary>
    public int Lower;

    public short Rows;

    public short Stride;

    public byte Shift;

    public byte LowerPlanes;

    public SlicedBlock(int rows, ulong min, ulong span)
    {
        (Min, Span, Rows) = (min, span, (short)rows);
        Stride = (short)(span == 0 ? 0 : (rows + WordRows - 1) & -WordRows);
        Shift = (byte)Math.Max(0, KeyBits.Head(span) - 8);
        LowerPlanes = (byte)((Shift + 7) / 8);
    }

    /// <summary>The offset's bits below the top plane.</summary>
    public readonly ulong LowerMask => (1UL << Shift) - 1;

    /// <summary>The words in each of its planes.</summary>
    public readonly int Words => Stride / WordRows;

    /// <summary>The bits in use in each byte of a lower plane.</summary>
    public readonly int BitsOf(int plane) => Math.Min(8, Shift - (8 * plane));

    /// <summary>Where a plane starts, and the weight of its bytes as a shift. Past the lower planes, it is the top one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly (int Start, int Shift) Plane(int plane) => plane < LowerPlanes ? (Lower + (plane * Stride), 8 * plane) : (Top, Shift);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool Overlaps(CodeRange range) => range.Low <= Min + Span & range.High >= Min;

    /// <summary>The top bytes, from a start up to but not including an end, under which every offset is from one to another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly (int Start, int End) SureTops(ulong low, ulong high)
    {
        int start = (int)(low >> Shift) + ((low & LowerMask) != 0 ? 1 : 0);
        return (start, Math.Max(start, (int)(high >> Shift) + ((~high & LowerMask) == 0 | high == Span ? 1 : 0)));
    }

    /// <summary>The offsets of the part of a range that lies in the block, which it must overlap. It takes no branch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly (ulong Low, ulong High) Clip(CodeRange range)
    {
        ulong high = range.High - Min;
        return ((range.Low - Min) & (0 - (range.Low > Min ? 1UL : 0)), high - ((high - Span) & (0 - (high > Span ? 1UL : 0))));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ulong CodeAt(byte[] bytes, int row)
    {
        ulong offset = (ulong)bytes[Top + row] << Shift;
        for (int plane = 0; plane < LowerPlanes; plane++)
        {
            offset |= (ulong)bytes[Lower + (plane * Stride) + row] << (8 * plane);
        }

        // The limit keeps even a forged page within its code book.
        return Min + Math.Min(offset, Span);
    }
}
