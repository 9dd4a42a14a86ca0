using Grasshopper.Linq.Format;

namespace Grasshopper.Linq.Schema;

/// <summary>Unsorted rows in memory, as one typed array for each column.</summary>
internal sealed class RowBatch(Column[] columns)
{
    private int _capacity;

    public Column[] Columns { get; } = columns;

    public Array[] Values { get; } = [.. columns.Select(column => column.Type.NewArray(0))];

    public int Count { get; private set; }

    /// <summary>The memory that the rows' strings hold, as far as whoever added them has reported it.</summary>
    public long HeapBytes { get; set; }

    /// <summary>The arrays double as they fill, but stop at this many rows if that is enough.</summary>
    public int ExpectedLimit { get; init; } = int.MaxValue;

    /// <summary>Adds rows for the caller to fill in, and returns the index of the first. May replace the arrays.</summary>
    public int Extend(int rows)
    {
        if (Count + rows > _capacity)
        {
            Reserve(Math.Max(Count + rows, (int)Math.Min(Math.Max(4, 2L * _capacity), ExpectedLimit)));
        }

        Count += rows;
        return Count - rows;
    }

    public void Reserve(int capacity)
    {
        if (capacity <= _capacity)
        {
            return;
        }

        foreach (Column column in Columns)
        {
            Array larger = column.Type.NewArray(capacity);
            Array.Copy(Values[column.Index], larger, Count);
            Values[column.Index] = larger;
        }

        _capacity = capacity;
    }

    /// <summary>Appends the rows of another batch with the same columns.</summary>
    public void Append(RowBatch other)
    {
        int start = Extend(other.Count);
        foreach (Column column in Columns)
        {
            Array.Copy(other.Values[column.Index], 0, Values[column.Index], start, other.Count);
        }

        HeapBytes += other.HeapBytes;
    }

    /// <summary>A copy of some of the rows.</summary>
    public RowBatch Pick(int[] rows)
    {
        RowBatch picked = new(Columns);
        picked.Extend(rows.Length);
        foreach (Column column in Columns)
        {
            column.Type.Pick(Values[column.Index], rows, picked.Values[column.Index]);
        }

        return picked;
    }

    /// <summary>Adds to <see cref="HeapBytes"/> the strings of the rows from this one on.</summary>
    public void CountStrings(int start)
    {
        foreach (Array values in Values)
        {
            foreach (string? text in values is string?[] texts ? texts.AsSpan(start..Count) : [])
            {
                HeapBytes += StringType.BytesOf(text);
            }
        }
    }

    public void Clear()
    {
        foreach (string?[] strings in Values.OfType<string?[]>())
        {
            Array.Clear(strings, 0, Count);
        }

        Count = 0;
        HeapBytes = 0;
    }

    public void Write(ByteWriter writer)
    {
        writer.WriteCount(Count);
        foreach (Column column in Columns)
        {
            column.Type.WriteAll(writer, Values[column.Index], Count);
        }
    }

    /// <summary>Appends rows that were written with the <paramref name="stored"/> columns. Any other column gets its default.</summary>
    public void Read(ByteReader reader, Column[] stored)
    {
        int rows = reader.ReadInt(reader.Remaining / stored.Length);
        int start = Extend(rows);
        foreach (Column column in stored)
        {
            column.Type.ReadAll(reader, Values[column.Index], start, rows);
        }

        CountStrings(start);
    }
}
