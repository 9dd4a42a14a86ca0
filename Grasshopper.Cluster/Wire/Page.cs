using Grasshopper.Linq.Format;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Cluster.Wire;

/// <summary>One message of a region's answer.</summary>
/// <param name="Cursor">What to ask for the next page with, or 0 if this is the last.</param>
/// <param name="Rows">Selected rows or, if there are states, one row for each group. The columns that were not sent have their defaults.</param>
/// <param name="States">Partial states, or null.</param>
/// <param name="Report">What the scan has done so far, if that was asked.</param>
/// <param name="Bytes">The size of the page without its report.</param>
internal sealed record Page(long Cursor, RowBatch Rows, ByteReader? States, ScanReport? Report, int Bytes)
{
    /// <summary>How long a region keeps a cursor that is not read.</summary>
    public static readonly TimeSpan CursorLifetime = TimeSpan.FromMinutes(10);

    public static Page Read(ByteReader reader, Column[] schema)
    {
        ScanReport? report = reader.ReadFlag() ? ScanReport.Read(reader) : null;
        (int bytes, long cursor, Column[] columns) = (reader.Remaining, reader.ReadLong(), reader.ReadColumns(schema));
        RowBatch rows = new(schema);
        for (int count; (count = reader.ReadInt(PageWriter.MaxRows)) > 0;)
        {
            int start = rows.Extend(count);
            Array.ForEach(columns, column => column.Type.ReadAll(reader, rows.Values[column.Index], start, count));
        }

        return new(cursor, rows, reader.ReadFlag() ? reader : null, report, bytes);
    }
}

/// <summary>Gathers the content of a <see cref="Page"/>, a few rows at a time.</summary>
internal sealed class PageWriter(Column[] columns, bool hasStates)
{
    public const int MaxRows = 1 << 16;

    private const int MaxBytes = 1 << 20;
    private const int RunRows = 64;

    private readonly ByteWriter _rows = new();

    public ByteWriter States { get; } = new();

    public int Count { get; private set; }

    public bool IsLast { get; set; }

    public bool IsFull => Count >= MaxRows || _rows.Written.Length + States.Written.Length >= MaxBytes;

    /// <summary>Adds rows until the page is full, and returns where it stopped.</summary>
    /// <param name="values">An array for each of the cube's columns.</param>
    /// <param name="start">The first row to add.</param>
    /// <param name="end">The end of the rows.</param>
    public int Add(Array[] values, int start, int end)
    {
        for (int count; start < end && !IsFull; start += count, Count += count)
        {
            _rows.WriteCount(count = Fitting(values, start, Math.Min(end, start + RunRows)));
            foreach (Column column in columns)
            {
                for (int row = start; row < start + count; row++)
                {
                    column.Type.WriteAt(_rows, values[column.Index], row);
                }
            }
        }

        return start;
    }

    public void Write(ByteWriter writer, long cursor, ScanReport? report)
    {
        writer.WriteOptional(report, present => present.Write(writer));
        writer.WriteCount(cursor);
        writer.WriteColumns(columns);
        _rows.Written.CopyTo(writer.Reserve(_rows.Written.Length));
        writer.WriteCount(0);
        writer.WriteFlag(hasStates);
        States.Written.CopyTo(writer.Reserve(States.Written.Length));
    }

    // How many rows to add before looking at the size again. Strings may be so long that a few would be too much for a message.
    private int Fitting(Array[] values, int start, int end)
    {
        int row = start;
        for (long bytes = 0; row < end && bytes < MaxBytes; row++)
        {
            foreach (Column column in columns)
            {
                bytes += values[column.Index] is string?[] texts ? StringType.BytesOf(texts[row]) : 0;
            }
        }

        return row - start;
    }
}
