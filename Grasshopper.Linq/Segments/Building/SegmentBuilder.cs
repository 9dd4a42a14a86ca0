using Grasshopper.Linq.Format;
using Grasshopper.Linq.Keys;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Linq.Segments.Building;

/// <summary>Turns batches of rows into segments: encode, choose the key, sort, cut into pages. It reuses its buffers.</summary>
internal sealed class SegmentBuilder(Column[] schema, Tuning tuning)
{
    private const int SampleRows = 1 << 14;

    private readonly ColumnCodes[] _codes = [.. schema.Select(_ => new ColumnCodes())];
    private ulong[] _entries = [];
    private ulong[] _spare = [];

    /// <summary>The memory that one row takes, in its batch and here, apart from its strings.</summary>
    public static int BytesPerRow(Column[] schema) =>
        (2 * sizeof(ulong)) + schema.Sum(column => column.Type.Size + (column.Type.Size > sizeof(uint) ? sizeof(ulong) : sizeof(uint)));

    /// <summary>The row of the last batch that is at a position in the segment made from it.</summary>
    public int RowAt(int position) => KeySorter.RowOf(_entries[position]);

    /// <param name="rows">From one row to <see cref="Segment.MaxRows"/>.</param>
    /// <param name="file">An empty file for the segment, or null to keep it in memory.</param>
    /// <param name="throwIfStopped">Called between columns.</param>
    /// <param name="layout">Null for the interleaved one.</param>
    public Segment Build(RowBatch rows, SegmentFile? file, Action throwIfStopped, CubeLayout? layout = null)
    {
        if (_entries.Length < rows.Count)
        {
            _entries = GC.AllocateUninitializedArray<ulong>(rows.Count);
            _spare = GC.AllocateUninitializedArray<ulong>(rows.Count);
        }

        CodeBook[] books = Array.ConvertAll(schema, column =>
        {
            throwIfStopped();
            CodeBook book = column.Type.Accept(new ColumnEncoder(column, rows, _spare, tuning, file));
            _codes[column.Index].Assign(_spare.AsSpan(0, rows.Count), book.MaxCode);
            return book;
        });

        SegmentKey key = ChooseKey(books, rows.Count, layout ?? CubeLayout.Interleaved);
        ulong[] maxCodes = Array.ConvertAll(books, book => book.MaxCode);
        BlockIndex blocks = new KeySorter(key, _codes, maxCodes, _entries, _spare, tuning.BlockRows).Sort(rows.Count);

        SegmentColumn[] columns = Array.ConvertAll(schema, column =>
        {
            throwIfStopped();
            return SegmentColumn.Store(books[column.Index], blocks, file, (start, codes) => _codes[column.Index].Gather(_entries.AsSpan(start), codes));
        });
        return Segment.Complete(file, schema, blocks, columns, key);
    }

    private SegmentKey ChooseKey(CodeBook[] books, int rows, CubeLayout layout)
    {
        int[] columns = [.. schema.Where(column => column.IsDimension).Select(column => column.Index).OrderByDescending(index => books[index].MaxCode)];
        Axis[] axes = Array.ConvertAll(columns, index => Axis.Fit(Sample(_codes[index], rows), books[index].MaxCode));
        return new SegmentKey(columns, axes, layout.Deal(Array.ConvertAll(columns, index => schema[index].Name), Array.ConvertAll(axes, axis => axis.Width)), layout);
    }

    private Span<ulong> Sample(ColumnCodes codes, int rows)
    {
        // Steps of the golden ratio spread evenly and fall in with no period of the data.
        Span<ulong> sample = _spare.AsSpan(0, Math.Clamp(rows / tuning.BlockRows * 64, 1, Math.Min(rows, SampleRows)));
        for (int i = 0; i < sample.Length; i++)
        {
            sample[i] = codes[(int)Math.BigMul((ulong)i * 0x9E3779B97F4A7C15, (ulong)rows, out _)];
        }

        sample.Sort();
        return sample;
    }
}
