using Grasshopper.Linq.Format;
using Grasshopper.Linq.Keys;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Linq.Segments;

/// <summary>
/// Immutable rows in key order, stored by column. In a file, the last record is a footer that holds the key index and says
/// where the other records are; only the footer is read on opening.
/// </summary>
internal sealed class Segment
{
    public const int RowBits = 24;
    public const int MaxRows = 1 << RowBits;

    private Segment(SegmentFile? file, BlockIndex blocks, SegmentColumn[] columns, SegmentKey key)
    {
        (File, Blocks, Columns, Key) = (file, blocks, columns, key);
    }

    /// <summary>Null for a segment in memory.</summary>
    public SegmentFile? File { get; }

    public RecordAddress Footer { get; private set; }

    public BlockIndex Blocks { get; }

    /// <summary>In the order of the cube's columns, whatever order they were written in.</summary>
    public SegmentColumn[] Columns { get; }

    public SegmentKey Key { get; }

    public int Rows => Blocks.Rows;

    /// <summary>Writes the footer, and makes the file durable.</summary>
    public static Segment Complete(SegmentFile? file, Column[] schema, BlockIndex blocks, SegmentColumn[] columns, SegmentKey key)
    {
        Segment segment = new(file, blocks, columns, key);
        if (file is not null)
        {
            segment.Footer = file.Append(writer => segment.Write(writer, schema));
            file.Seal();
        }

        return segment;
    }

    public static Segment Open(SegmentFile file, RecordAddress footer, Column[] schema)
    {
        ByteReader reader = file.Read(footer);
        int keyLength = reader.ReadInt(KeyBits.Width);
        var blocks = BlockIndex.Read(reader, keyLength);
        var columns = new SegmentColumn?[schema.Length];
        List<(int Index, CodeBook Book)> stored = [];
        for (int left = reader.ReadInt(schema.Length); left > 0; left--)
        {
            (string name, string type) = (reader.ReadString(), reader.ReadString());
            Column? column = Array.Find(schema, column => column.Name == name && column.Type.Name == type);
            reader.Require(column is not null && columns[column.Index] is null, "a segment has a column that the cube has not");
            stored.Add((column.Index, (columns[column.Index] = SegmentColumn.Read(reader, column.Type, blocks, file)).Book));
        }

        var key = SegmentKey.Read(reader, stored, file);
        reader.Require(key.Layout.Length == keyLength, "the key's layout does not fit its index");
        reader.RequireEnd();
        SegmentColumn[] all = [.. schema.Select(column => columns[column.Index] ?? SegmentColumn.OfDefaults(column.Type, blocks))];
        return new(file, blocks, all, key) { Footer = footer };
    }

    /// <summary>Appends one row to a batch.</summary>
    public void CopyRow(int block, int row, RowBatch batch)
    {
        int index = batch.Extend(1);
        for (int column = 0; column < Columns.Length; column++)
        {
            ColumnPage page = Columns[column].Page(block / BlockIndex.PageBlocks);
            Columns[column].Book.Decode([page.Blocks[block % BlockIndex.PageBlocks].CodeAt(page.Planes, row)], batch.Values[column], index);
        }

        batch.CountStrings(index);
    }

    private void Write(ByteWriter writer, Column[] schema)
    {
        writer.WriteCount(Key.Layout.Length);
        Blocks.Write(writer);
        writer.WriteCount(schema.Length);
        foreach (Column column in schema)
        {
            writer.WriteString(column.Name);
            writer.WriteString(column.Type.Name);
            Columns[column.Index].Write(writer);
        }

        Key.Write(writer);
    }
}
