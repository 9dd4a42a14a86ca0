using Grasshopper.Cluster.Wire;
using Grasshopper.Linq.Format;
using Grasshopper.Linq.Schema;
using Grasshopper.Linq.Segments;
using Grasshopper.Linq.Storage;

namespace Grasshopper.Cluster.Serving;

/// <summary>Lists the values that a column's codes stand for, from the code books alone. Some may belong to no row.</summary>
internal sealed class DistinctValues(CodeBook[] books, long maxBytes) : IColumnTypeVisitor<Array?>
{
    private const int MaxValues = 1 << 16;

    // For all the columns of one reply.
    private const int MaxBytes = 16 << 20;

    public static void Write(ByteWriter writer, StoredSegment[] segments, Column[] columns)
    {
        foreach (Column column in columns)
        {
            Array? values = column.Type.Accept(new DistinctValues(Array.ConvertAll(segments, stored => stored.Segment.Columns[column.Index].Book), MaxBytes / columns.Length));
            writer.WriteOptional(values, present => writer.WriteValues(column, present));
        }
    }

    /// <summary>Null if they are too many.</summary>
    public Array? Visit<T>(ColumnType<T> type)
    {
        HashSet<T> values = new(type);
        long bytes = 0;
        foreach (CodeBook<T> book in books.Cast<CodeBook<T>>())
        {
            for (ulong code = 0; code <= book.MaxCode; code++)
            {
                T value = book.ValueOf(code);
                bytes += values.Add(value) ? type.HeapBytes(value) : 0;
                if (book.MaxCode >= MaxValues || values.Count > MaxValues || bytes > maxBytes)
                {
                    return null;
                }
            }
        }

        return values.ToArray();
    }
}
