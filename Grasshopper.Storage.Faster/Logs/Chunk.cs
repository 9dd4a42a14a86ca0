using System.Buffers.Binary;
using Grasshopper.Storage.Faster.Files;

namespace Grasshopper.Storage.Faster.Logs;

/// <summary>One entry of a FasterLog: a checksum, the bytes of the record that are still to come, and the next of them.</summary>
internal readonly ref struct Chunk(bool isFirst, int remaining, ReadOnlySpan<byte> bytes)
{
    public const int HeaderLength = 8;

    public bool IsFirst { get; } = isFirst;

    /// <summary>The length of this chunk's bytes and of all that follow in the record.</summary>
    public int Remaining { get; } = remaining;

    public ReadOnlySpan<byte> Bytes { get; } = bytes;

    /// <summary>Returns false unless the entry is exactly what was written at this position of this log.</summary>
    public static bool TryRead(ReadOnlySpan<byte> entry, long log, long position, out Chunk chunk)
    {
        chunk = default;
        if (entry.Length < HeaderLength || BinaryPrimitives.ReadUInt32LittleEndian(entry) != Checksum(entry, log, position))
        {
            return false;
        }

        int header = BinaryPrimitives.ReadInt32LittleEndian(entry[4..]);
        chunk = new Chunk(header < 0, header & int.MaxValue, entry[HeaderLength..]);
        return true;
    }

    /// <summary>Builds the entry in <paramref name="buffer"/>.</summary>
    public ReadOnlySpan<byte> Write(Span<byte> buffer, long log, long position)
    {
        Span<byte> entry = buffer[..(HeaderLength + Bytes.Length)];
        BinaryPrimitives.WriteInt32LittleEndian(entry[4..], IsFirst ? Remaining | int.MinValue : Remaining);
        Bytes.CopyTo(entry[HeaderLength..]);
        BinaryPrimitives.WriteUInt32LittleEndian(entry, Checksum(entry, log, position));
        return entry;
    }

    // The log and the position count too, so that a good entry in the wrong place does not pass.
    private static uint Checksum(ReadOnlySpan<byte> entry, long log, long position)
    {
        Span<byte> place = stackalloc byte[16];
        BinaryPrimitives.WriteInt64LittleEndian(place, log);
        BinaryPrimitives.WriteInt64LittleEndian(place[8..], position);
        return Crc32C.Of(entry[4..], Crc32C.Of(place));
    }
}
