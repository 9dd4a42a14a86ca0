using System.Buffers.Binary;
using Grasshopper.Linq;
using Grasshopper.Storage.Faster.Files;
using Grasshopper.Storage.Faster.Logs;

namespace Grasshopper.Storage.Faster;

/// <summary>
/// The content of the file that marks a directory as a cube. It never changes. Every format starts with the same magic and
/// a version, and ends with a checksum, so that a newer cube can be told from a damaged one.
/// </summary>
internal static class Marker
{
    public const int Version = 1;
    public const int Length = 28;

    private const int MaxLength = 4096;

    private static ReadOnlySpan<byte> Magic => "Grasshopper cube"u8;

    public static void Write(IFile file, LogLayout layout)
    {
        Span<byte> bytes = stackalloc byte[Length];
        Magic.CopyTo(bytes);
        BinaryPrimitives.WriteInt32LittleEndian(bytes[16..], Version);
        BinaryPrimitives.WriteInt32LittleEndian(bytes[20..], layout.PageBits);
        BinaryPrimitives.WriteUInt32LittleEndian(bytes[^4..], Crc32C.Of(bytes[..^4]));
        file.Write(0, bytes);
        file.Sync();
    }

    /// <summary>Returns the layout of the cube's logs, or null if the marker is not whole.</summary>
    public static LogLayout? Read(IFile file, string path)
    {
        Span<byte> bytes = stackalloc byte[MaxLength];
        bytes = bytes[..file.Read(0, bytes)];
        if (bytes.Length < 24 || !bytes.StartsWith(Magic) || BinaryPrimitives.ReadUInt32LittleEndian(bytes[^4..]) != Crc32C.Of(bytes[..^4]))
        {
            return null;
        }

        int version = BinaryPrimitives.ReadInt32LittleEndian(bytes[16..]);
        if (version > Version)
        {
            throw new CubeException($"'{path}' has format version {version}, and this Grasshopper reads only version {Version}. Open the cube with a newer Grasshopper.");
        }

        int pageBits = BinaryPrimitives.ReadInt32LittleEndian(bytes[20..]);
        return version == Version && bytes.Length == Length && pageBits is >= LogLayout.MinPageBits and <= LogLayout.MaxPageBits
            ? new LogLayout(pageBits)
            : throw new CubeCorruptException(path, "its version or page size is not one that Grasshopper writes");
    }
}
