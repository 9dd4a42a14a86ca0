using Grasshopper.Linq.Format;
using Grasshopper.Linq.Layouts;
using Grasshopper.Linq.Schema;
using Grasshopper.Linq.Segments;
using Grasshopper.Linq.Storage;

namespace Grasshopper.Linq.Writing;

/// <summary>What a cube held at its last checkpoint.</summary>
/// <param name="Columns">The columns, in the order in which the write-ahead log has them.</param>
/// <param name="Segments">The segments and their deleted rows.</param>
/// <param name="LogId">The write-ahead log that has the writes since, or 0 if there is none.</param>
/// <param name="LogEnd">How far that log is known to be whole.</param>
internal sealed record Manifest(Column[] Columns, StoredSegment[] Segments, long LogId, long LogEnd)
{
    /// <summary>What the cube's owner keeps with the rows. Empty, except in a region of a cluster.</summary>
    public byte[] Ledger { get; init; } = [];

    /// <summary>The learned layout, and the filters served.</summary>
    public LayoutNotes Notes { get; init; } = LayoutNotes.None;

    /// <summary>Reads a manifest and opens its segments, each with one use that the caller must end.</summary>
    /// <exception cref="CubeSchemaException">The row type lacks a stored column, or has another type for it.</exception>
    public static Manifest Read(ByteReader reader, RowSchema schema, CubeFiles files)
    {
        var columns = new Column[reader.ReadCount()];
        for (int i = 0; i < columns.Length; i++)
        {
            columns[i] = Match(schema, reader.ReadString(), reader.ReadString(), files.Store.Name);
        }

        reader.Require(columns.Length > 0 && columns.Distinct().Count() == columns.Length, "the list of columns is not valid");
        (long logId, long logEnd) = (reader.ReadLong(), reader.ReadLong());
        HashSet<long> ids = [logId];
        var segments = new StoredSegment[reader.ReadCount()];
        for (int i = 0; i < segments.Length; i++)
        {
            (long id, long run) = (reader.ReadLong(), reader.ReadLong(long.MaxValue / 2));
            reader.Require(ids.Add(id) && run > 0, "the list of segments is not valid");
            var segment = Segment.Open(files.Open(id), RecordAddress.Read(reader), schema.Columns);
            segments[i] = new(segment, run, reader.ReadFlag() ? RowSet.Read(reader, segment.Blocks) : null);
        }

        byte[] ledger = reader.ReadBlob();
        var notes = LayoutNotes.Read(reader, schema.Columns);
        reader.RequireEnd();
        return new(columns, segments, logId, logEnd) { Ledger = ledger, Notes = notes };
    }

    public void Write(ICubeStore store)
    {
        ByteWriter writer = new();
        writer.WriteCount(Columns.Length);
        foreach (Column column in Columns)
        {
            writer.WriteString(column.Name);
            writer.WriteString(column.Type.Name);
        }

        writer.WriteCount(LogId);
        writer.WriteCount(LogEnd);
        writer.WriteCount(Segments.Length);
        foreach (StoredSegment stored in Segments)
        {
            writer.WriteCount(stored.Segment.File!.Id);
            writer.WriteCount(stored.Run);
            stored.Segment.Footer.Write(writer);
            writer.WriteFlag(stored.Deleted is not null);
            stored.Deleted?.Write(writer);
        }

        writer.WriteBlob(Ledger);
        Notes.Write(writer);
        store.WriteManifest(writer.Written);
    }

    private static Column Match(RowSchema schema, string name, string type, string directory)
    {
        Column column = Array.Find(schema.Columns, column => column.Name == name) ?? throw new CubeSchemaException(
            $"The cube in '{directory}' stores the member '{name}' ({type}), which {schema.RowType.Name} does not have. " +
            "Add it back, or open the cube with its old row type and copy the rows into a new cube. Nothing was changed.");
        return column.Type.Name == type ? column : throw new CubeSchemaException(
            $"The cube in '{directory}' stores the member '{name}' as {type}, but in {schema.RowType.Name} it is {column.Type.Name}. " +
            "Change it back, or open the cube with its old row type and copy the rows into a new cube. Nothing was changed.");
    }
}
