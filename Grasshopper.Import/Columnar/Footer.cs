using System.Buffers.Binary;
using System.Reflection;
using Grasshopper.Import.Rows;
using Parquet.Meta;

namespace Grasshopper.Import.Columnar;

/// <summary>Checks the frame and the footer of a Parquet file, which Parquet.Net trusts.</summary>
internal static class Footer
{
    private static ReadOnlySpan<byte> Magic => "PAR1"u8;

    public static void CheckStart(ReadOnlySpan<byte> start, Place place)
    {
        if (!start.StartsWith(Magic))
        {
            throw place.Refuse(start.IsEmpty ? "it is empty"
                : start.StartsWith("PARE"u8) ? "it is encrypted, which is not supported"
                : "it is not a Parquet file, which would start with PAR1");
        }
    }

    public static void CheckFrame(FileWindow file, Place place)
    {
        Span<byte> bytes = stackalloc byte[8];
        CheckStart(bytes[..file.Read(bytes)], place);
        file.Position = Math.Max(0, file.Length - bytes.Length);
        if (file.Read(bytes) < bytes.Length || !bytes.EndsWith(Magic))
        {
            throw place.Refuse("it is cut short, since a Parquet file ends with PAR1. Copy or write it again");
        }

        file.Position = file.Length - bytes.Length - BinaryPrimitives.ReadUInt32LittleEndian(bytes);
        bool hasPages = file.Position > Magic.Length;
        byte[] footer = new byte[file.Length - bytes.Length - file.Position];
        file.ReadExactly(footer);
        if (Rehearse(footer) is { RowGroups.Count: 0 } && hasPages)
        {
            throw new InvalidDataException("It has data, but its footer lists none");
        }
    }

    /// <summary>Damage to a count must not lose rows silently, or size a buffer.</summary>
    public static void CheckCounts(FileMetaData metadata)
    {
        if (metadata.RowGroups.Any(group => group.NumRows < 0) || metadata.RowGroups.Sum(group => group.NumRows) != metadata.NumRows)
        {
            throw new InvalidDataException("Its row groups do not add up to its row count");
        }
    }

    // Parquet.Net parses the footer from a MemoryStream of its own, and never returns if damage leads it past the end. So its
    // parser, which is not public, first runs on a stream that throws there. A version without that parser goes unchecked.
    private static FileMetaData? Rehearse(byte[] footer)
    {
        if (typeof(FileMetaData).GetMethod("Read", BindingFlags.Static | BindingFlags.NonPublic) is { } read &&
            read.GetParameters() is [var reader] && reader.ParameterType.GetConstructor([typeof(Stream)]) is { } create)
        {
            using FileWindow stream = new(new MemoryStream(footer), CancellationToken.None);
            return read.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [create.Invoke([stream])], null) as FileMetaData;
        }

        return null;
    }
}
