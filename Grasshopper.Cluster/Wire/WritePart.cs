using System.Buffers.Binary;
using Grasshopper.Linq.Format;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Cluster.Wire;

/// <summary>Names one batch of one write. A write's id starts with its time, so keys sort from the oldest.</summary>
internal readonly record struct WriteKey(UInt128 Id, int Batch) : IComparable<WriteKey>
{
    public static WriteKey Of(Guid id, int batch) => new(BinaryPrimitives.ReadUInt128BigEndian(id.ToByteArray(bigEndian: true)), batch);

    public long UnixMilliseconds => (long)(Id >> 80);

    public static WriteKey Read(ByteReader reader) => new(reader.ReadWide(), reader.ReadInt(int.MaxValue));

    public void Write(ByteWriter writer)
    {
        writer.WriteWide(Id);
        writer.WriteCount(Batch);
    }

    public int CompareTo(WriteKey other) => (Id, Batch).CompareTo((other.Id, other.Batch));
}

/// <summary>A region's proof that it has applied its part of a batch. The regions into which it splits keep it.</summary>
/// <param name="Checksum">Of the whole batch and its deletion, to tell a retry from another write with the same id.</param>
/// <param name="Deleted">The rows that the write removed from the region that applied it.</param>
/// <param name="Stamp">Random if any were removed, so that copies of one receipt count once.</param>
internal readonly record struct Receipt(uint Checksum, long Deleted, long Stamp)
{
    public static Receipt Read(ByteReader reader) => new((uint)reader.ReadLong(uint.MaxValue), reader.ReadLong(), reader.ReadLong());

    public void Write(ByteWriter writer) => Array.ForEach([Checksum, Deleted, Stamp], writer.WriteCount);
}

/// <summary>All that one batch of a write means for one region, which applies it whole or not at all.</summary>
/// <param name="Key">The batch.</param>
/// <param name="Checksum">As in <see cref="Receipt"/>.</param>
/// <param name="Deletion">The conditions on the rows to remove, or null to remove none.</param>
/// <param name="Rows">The rows to add.</param>
internal sealed record WritePart(WriteKey Key, uint Checksum, Filter[]? Deletion, RowBatch Rows)
{
    public static WritePart Read(ByteReader reader, Column[] schema)
    {
        WritePart part = new(
            WriteKey.Read(reader), (uint)reader.ReadLong(uint.MaxValue), reader.ReadFlag() ? reader.ReadList(() => FilterFormat.Read(reader, schema)) : null, new(schema));
        part.Rows.Read(reader, schema);
        reader.RequireEnd();
        return part;
    }

    /// <inheritdoc cref="FilterFormat.Write" path="/param"/>
    public void Write(ByteWriter writer, Func<RowFunction<bool>, ValueMap?> evaluate)
    {
        Key.Write(writer);
        writer.WriteCount(Checksum);
        writer.WriteOptional(Deletion, filters => writer.WriteList(filters, filter => FilterFormat.Write(writer, filter, evaluate)));
        Rows.Write(writer);
    }
}
