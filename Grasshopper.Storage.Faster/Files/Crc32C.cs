using System.Buffers.Binary;
using System.Numerics;

namespace Grasshopper.Storage.Faster.Files;

/// <summary>The Castagnoli checksum, on the processor's instruction where there is one.</summary>
internal static class Crc32C
{
    private const int Lane = 512;

    // What a lane of zeros does to each byte of the state. A CRC is linear, so this joins the states of adjacent lanes.
    private static readonly uint[] Shifts = [.. Enumerable.Range(0, 4 * 256).Select(i => Serial((uint)(i & 0xFF) << (i >> 8 << 3), new byte[Lane]))];

    /// <summary>Returns the checksum of <paramref name="bytes"/>, continuing that of whatever came before them.</summary>
    public static uint Of(ReadOnlySpan<byte> bytes, uint before = 0)
    {
        uint state = ~before;

        // The instruction takes three cycles but can start on every one, so three lanes run in the time of one.
        for (; bytes.Length >= 3 * Lane; bytes = bytes[(3 * Lane)..])
        {
            uint second = 0, third = 0;
            for (int i = 0; i < Lane; i += 8)
            {
                ReadOnlySpan<byte> lanes = bytes.Slice(i, (2 * Lane) + 8);
                state = BitOperations.Crc32C(state, BinaryPrimitives.ReadUInt64LittleEndian(lanes));
                second = BitOperations.Crc32C(second, BinaryPrimitives.ReadUInt64LittleEndian(lanes[Lane..]));
                third = BitOperations.Crc32C(third, BinaryPrimitives.ReadUInt64LittleEndian(lanes[(2 * Lane)..]));
            }

            state = Shift(Shift(state) ^ second) ^ third;
        }

        return ~Serial(state, bytes);
    }

    private static uint Shift(uint state) =>
        Shifts[(byte)state] ^ Shifts[256 + (byte)(state >> 8)] ^ Shifts[512 + (byte)(state >> 16)] ^ Shifts[768 + (state >> 24)];

    private static uint Serial(uint state, ReadOnlySpan<byte> bytes)
    {
        for (; bytes.Length >= 8; bytes = bytes[8..])
        {
            state = BitOperations.Crc32C(state, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        }

        foreach (byte next in bytes)
        {
            state = BitOperations.Crc32C(state, next);
        }

        return state;
    }
}
