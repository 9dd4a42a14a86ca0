using System.Buffers.Binary;
using Grasshopper.Import.Rows;

namespace Grasshopper.Import.Pages;

/// <summary>
/// What a Parquet file says of itself. Parquet.Net is not asked: it never returns from some damaged footers, loses its place at
/// a struct that is newer than itself, and refuses a whole file for one nested column of a shape that it lacks.
/// </summary>
internal sealed record Footer(long Rows, FileColumn[] Columns, ThriftStruct[] RowGroups)
{
    public static ReadOnlySpan<byte> Magic => "PAR1"u8;

    public static void CheckStart(ReadOnlySpan<byte> start, Place place)
    {
        if (!start.StartsWith(Magic))
        {
            throw place.Refuse(start.IsEmpty ? "it is empty"
                : start.StartsWith("PARE"u8) ? "it is encrypted, which is not supported"
                : "it is not a Parquet file, which would start with PAR1");
        }
    }

    public static Footer Read(FileWindow file, Place place)
    {
        Span<byte> bytes = stackalloc byte[8];
        CheckStart(bytes[..file.Read(bytes)], place);
        file.Position = Math.Max(0, file.Length - bytes.Length);
        if (file.Read(bytes) < bytes.Length || !bytes.EndsWith(Magic))
        {
            throw place.Refuse("it is cut short, since a Parquet file ends with PAR1. Copy or write it again");
        }

        uint length = BinaryPrimitives.ReadUInt32LittleEndian(bytes);
        file.Position = file.Length - bytes.Length - length;
        ThriftStruct metadata = new ThriftReader(new MemoryStream(file.ReadBytes(length))).ReadStruct();
        Footer footer = new(metadata.Get<long>(3), [.. ColumnsOf(metadata.List<ThriftStruct>(2))], metadata.List<ThriftStruct>(4));

        // Damage to a count must not lose rows silently.
        return footer.RowGroups.All(group => RowsOf(group) >= 0) && footer.RowGroups.Sum(RowsOf) == footer.Rows
            ? footer
            : throw new InvalidDataException("Its row groups do not add up to its row count");
    }

    public static long RowsOf(ThriftStruct rowGroup) => rowGroup.Get<long>(3);

    // The schema is a tree, listed depth first. Each of its leaves has a chunk.
    private static IEnumerable<FileColumn> ColumnsOf(ThriftStruct[] schema)
    {
        (int chunks, long nested) = (0, 0);
        foreach (ThriftStruct element in schema.Skip(1))
        {
            FileColumn column = new(element, chunks);
            if (nested == 0)
            {
                yield return column;
            }

            nested = Math.Max(0, nested - 1) + column.Children;
            chunks += column.Children == 0 && element.Has(1) ? 1 : 0;
        }
    }
}
