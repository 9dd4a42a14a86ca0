using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace Grasshopper.Linq.Segments;

/// <summary>
/// Packs each eight bytes, as offsets from a least one that need only some bits, into as many bytes as there are bits. Both ways
/// return the packed length. The packed span may be longer, which spares them a slow last step, and packing may overwrite the rest.
/// </summary>
internal static class BitPacking
{
    private const ulong EveryByte = 0x0101010101010101;
    private const ulong EvenBytes = 0x00FF00FF00FF00FF;
    private const ulong EvenPairs = 0x0000FFFF0000FFFF;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Pack(ReadOnlySpan<byte> plane, int bits, byte least, Span<byte> packed)
    {
        for (int from = 0, to = 0; from < plane.Length; from += 8, to += bits)
        {
            // Each step closes the gap between neighbours: bytes, then pairs, then fours.
            ulong word = BinaryPrimitives.ReadUInt64LittleEndian(plane[from..]) - (least * EveryByte);
            word = (word & EvenBytes) | (((word >> 8) & EvenBytes) << bits);
            word = (word & EvenPairs) | (((word >> 16) & EvenPairs) << (2 * bits));
            word = (word & uint.MaxValue) | ((word >> 32) << (4 * bits));
            if (!BinaryPrimitives.TryWriteUInt64LittleEndian(packed[to..], word))
            {
                for (int i = 0; i < bits; i++)
                {
                    packed[to + i] = (byte)(word >> (8 * i));
                }
            }
        }

        return plane.Length / 8 * bits;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Unpack(ReadOnlySpan<byte> packed, int bits, byte least, Span<byte> plane)
    {
        if (bits == 8 && least == 0)
        {
            packed[..plane.Length].CopyTo(plane);
            return plane.Length;
        }

        ulong four = (1UL << (4 * bits)) - 1, two = ((1UL << (2 * bits)) - 1) * 0x100000001, one = ((1UL << bits) - 1) * 0x1000100010001;
        for (int from = 0, to = 0; to < plane.Length; from += bits, to += 8)
        {
            if (!BinaryPrimitives.TryReadUInt64LittleEndian(packed[from..], out ulong word))
            {
                for (int i = 0; i < bits; i++)
                {
                    word |= (ulong)packed[from + i] << (8 * i);
                }
            }

            word = (word & four) | (((word >> (4 * bits)) & four) << 32);
            word = (word & two) | (((word >> (2 * bits)) & two) << 16);
            word = (word & one) | (((word >> bits) & one) << 8);
            BinaryPrimitives.WriteUInt64LittleEndian(plane[to..], word + (least * EveryByte));
        }

        return plane.Length / 8 * bits;
    }
}
