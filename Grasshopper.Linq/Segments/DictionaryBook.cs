using Grasshopper.Linq.Format;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Linq.Segments;

/// <summary>Codes that are ranks in a sorted list of values. The list is paged, so a near-unique column stays within the budget.</summary>
internal sealed class DictionaryBook<T> : CodeBook<T>
{
    private const int ChunkBits = 11;
    private const int ChunkValues = 1 << ChunkBits;

    private readonly Part<Chunk>[] _chunks;

    private DictionaryBook(ColumnType<T> type, int count, bool hasNull, Part<Chunk>[] chunks)
        : base(type, (ulong)count - 1, hasNull) => _chunks = chunks;

    public override bool IsDense => true;

    public static DictionaryBook<T> Store(ColumnType<T> type, T[] sorted, SegmentFile? file) =>
        new(type, sorted.Length, sorted[0] is null, [.. sorted.Chunk(ChunkValues).Select(values =>
            Part<Chunk>.Store(file, new Chunk(type, values), Chunk.Reader(type, values.Length)))]);

    public static DictionaryBook<T> Read(ByteReader reader, ColumnType<T> type, SegmentFile file)
    {
        (int count, bool hasNull) = (reader.ReadInt(Segment.MaxRows), reader.ReadFlag());
        reader.Require(count > 0 && (!hasNull || default(T) is null), "a dictionary does not fit its type");
        var chunks = new Part<Chunk>[((count - 1) >> ChunkBits) + 1];
        for (int i = 0; i < chunks.Length; i++)
        {
            chunks[i] = new(file, RecordAddress.Read(reader), Chunk.Reader(type, Math.Min(ChunkValues, count - (i << ChunkBits))));
        }

        return new(type, count, hasNull, chunks);
    }

    public override T ValueOf(ulong code) => _chunks[code >> ChunkBits].Content.Values[code & (ChunkValues - 1)];

    public override void Decode(ReadOnlySpan<ulong> codes, Array values, int start)
    {
        Span<T> target = ((T[])values).AsSpan(start, codes.Length);
        for (int i = 0; i < codes.Length; i++)
        {
            target[i] = ValueOf(codes[i]);
        }
    }

    public override void Write(ByteWriter writer)
    {
        writer.WriteFlag(true);
        writer.WriteNumber(MaxCode + 1);
        writer.WriteFlag(HasNull);
        foreach (Part<Chunk> chunk in _chunks)
        {
            chunk.Address.Write(writer);
        }
    }

    private sealed class Chunk(ColumnType<T> type, T[] values) : IPartContent
    {
        public T[] Values { get; } = values;

        public long Bytes => ((long)Values.Length * type.Size) + Values.Sum(type.HeapBytes);

        // Static, so that the delegate does not keep the values that were just written alive.
        public static Func<ByteReader, Chunk> Reader(ColumnType<T> type, int count) => reader =>
        {
            var values = new T[count];
            type.ReadAll(reader, values, 0, count);
            return new Chunk(type, values);
        };

        public void Write(ByteWriter writer) => type.WriteAll(writer, Values, Values.Length);
    }
}
