using Grasshopper.Linq.Format;
using Grasshopper.Linq.Schema;
using Grasshopper.Linq.Segments;
using Grasshopper.Linq.Storage;

namespace Grasshopper.Linq.Writing;

/// <summary>One atomic write, and one record of the write-ahead log. It says which rows went, never why.</summary>
/// <param name="Added">Rows to append to the tail.</param>
/// <param name="Removed">Rows to remove from the tail, by the order of their arrival.</param>
/// <param name="Deleted">Rows to remove from segments.</param>
internal sealed record Change(RowBatch Added, IReadOnlyCollection<int> Removed, IReadOnlyDictionary<Segment, RowSet> Deleted)
{
    public static readonly IReadOnlyDictionary<Segment, RowSet> NoDeletes = new Dictionary<Segment, RowSet>();

    /// <summary>For the cube's <see cref="ILedger"/>, or empty.</summary>
    public byte[] Entry { get; init; } = [];

    public bool IsEmpty => Added.Count == 0 && Removed.Count == 0 && Deleted.Count == 0 && Entry.Length == 0;

    public static Change Read(ByteReader reader, Column[] schema, Manifest manifest, int tailRows)
    {
        RowBatch added = new(schema);
        added.Read(reader, manifest.Columns);
        int[] removed = new int[reader.ReadCount()];
        for (int i = 0; i < removed.Length; i++)
        {
            removed[i] = reader.ReadInt(tailRows + added.Count - 1);
        }

        Dictionary<Segment, RowSet> deleted = [];
        for (int left = reader.ReadCount(); left > 0; left--)
        {
            long id = reader.ReadLong();
            Segment? segment = Array.Find(manifest.Segments, stored => stored.Segment.File!.Id == id)?.Segment;
            reader.Require(segment is not null && deleted.TryAdd(segment, RowSet.Read(reader, segment.Blocks)), "a write names an unknown segment");
        }

        byte[] entry = reader.ReadBlob();
        reader.RequireEnd();
        return new(added, removed, deleted) { Entry = entry };
    }

    public StoredSegment[] ApplyTo(StoredSegment[] segments) => Deleted.Count == 0
        ? segments
        : Array.ConvertAll(segments, stored => Deleted.TryGetValue(stored.Segment, out RowSet? rows) ? stored.Without(rows) : stored);

    public void Write(ByteWriter writer)
    {
        Added.Write(writer);
        writer.WriteCount(Removed.Count);
        foreach (int row in Removed)
        {
            writer.WriteCount(row);
        }

        writer.WriteCount(Deleted.Count);
        foreach ((Segment segment, RowSet rows) in Deleted)
        {
            writer.WriteCount(segment.File!.Id);
            rows.Write(writer);
        }

        writer.WriteBlob(Entry);
    }
}
