using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace Grasshopper.Linq.Segments;

/// <summary>Packs each eight bytes, of which only the low bits are in use, into as many bytes as there are bits.</summary>
internal static class BitPacking
{
    private const ulong EvenBytes = 0x00FF00FF00FF00FF;
    private const ulong EvenPairs = 0x0000FFFF0000FFFF;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Pack(ReadOnlySpan<byte> plane, int bits, Span<byte> packed)
    {
        if (bits == 8)
        {
            plane.CopyTo(packed);
            return;
        }

        Span<byte> last = stackalloc byte[8];
        for (int from = 0, to = 0; from < plane.Length; from += 8, to += bits)
        {
            // Each step closes the gap between neighbours: bytes, then pairs, then fours.
            ulong word = BinaryPrimitives.ReadUInt64LittleEndian(plane[from..]);
            word = (word & EvenBytes) | (((word >> 8) & EvenBytes) << bits);
            word = (word & EvenPairs) | (((word >> 16) & EvenPairs) << (2 * bits));
            word = (word & uint.MaxValue) | ((word >> 32) << (4 * bits));
            if (!BinaryPrimitives.TryWriteUInt64LittleEndian(packed[to..], word))
            {
                BinaryPrimitives.WriteUInt64LittleEndian(last, word);
                last[..bits].CopyTo(packed[to..]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Unpack(ReadOnlySpan<byte> packed, int bits, Span<byte> plane)
    {
        if (bits == 8)
        {
            packed.CopyTo(plane);
            return;
        }

        ulong four = (1UL << (4 * bits)) - 1, two = ((1UL << (2 * bits)) - 1) * 0x100000001, one = ((1UL << bits) - 1) * 0x1000100010001;
        Span<byte> last = stackalloc byte[8];
        for (int from = 0, to = 0; to < plane.Length; from += bits, to += 8)
        {
            if (!BinaryPrimitives.TryReadUInt64LittleEndian(packed[from..], out ulong word))
            {
                packed[from..].CopyTo(last);
                word = BinaryPrimitives.ReadUInt64LittleEndian(last);
            }

            word = (word & four) | (((word >> (4 * bits)) & four) << 32);
            word = (word & two) | (((word >> (2 * bits)) & two) << 16);
            word = (word & one) | (((word >> bits) & one) << 8);
            BinaryPrimitives.WriteUInt64LittleEndian(plane[to..], word);
        }
    }
}
