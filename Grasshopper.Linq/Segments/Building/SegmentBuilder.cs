using Grasshopper.Linq.Format;
using Grasshopper.Linq.Schema;
using Grasshopper.Linq.Threading;

namespace Grasshopper.Linq.Segments.Building;

/// <summary>Turns batches of rows into segments: encode, choose the key, sort, cut into pages. It reuses its buffers.</summary>
internal sealed class SegmentBuilder(Column[] schema, Tuning tuning, int maxThreads = 1)
{
    private const int ParallelRows = 1 << 17;

    private readonly ColumnCodes[] _codes = [.. schema.Select(_ => new ColumnCodes())];
    private KeyChooser? _chooser;
    private ulong[] _entries = [];
    private ulong[] _spare = [];

    /// <summary>The memory that one row takes, in its batch and here, apart from its strings.</summary>
    public static int BytesPerRow(Column[] schema) =>
        (2 * sizeof(ulong)) + schema.Sum(column => column.Type.Size + (column.Type.Size > sizeof(uint) ? sizeof(ulong) : sizeof(uint)))
        + (sizeof(uint) * schema.Count(column => column.Parent >= 0));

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

        // Until the sort needs them, its two buffers serve a worker each.
        CodeBook[] books = ForEachColumn(rows, (column, worker) =>
        {
            throwIfStopped();
            ulong[] buffer = worker == 0 ? _spare : _entries;
            CodeBook book = column.Type.Accept(new ColumnEncoder(column, rows, buffer, tuning, file));
            _codes[column.Index].Assign(buffer.AsSpan(0, rows.Count), book.MaxCode);
            return book;
        });

        _chooser ??= new(schema, tuning, _codes);
        SegmentKey key = _chooser.Choose(books, layout ?? CubeLayout.Interleaved, file, _spare.AsSpan(0, rows.Count));
        BlockIndex blocks = new KeySorter(key, _chooser.Inputs, _chooser.MaxInputs, _entries, _spare, tuning.BlockRows).Sort(rows.Count);

        SegmentColumn[] columns = ForEachColumn(rows, (column, _) =>
        {
            throwIfStopped();
            return SegmentColumn.Store(books[column.Index], blocks, file, (start, codes) => _codes[column.Index].Gather(_entries.AsSpan(start), codes));
        });
        return Segment.Complete(file, schema, blocks, columns, key);
    }

    // Shares the columns of a large batch between this thread and a second. If the pool is busy, this one does them all.
    private TResult[] ForEachColumn<TResult>(RowBatch rows, Func<Column, int, TResult> work)
    {
        var results = new TResult[schema.Length];
        int taken = 0;
        if (maxThreads < 2 || rows.Count < ParallelRows)
        {
            Work(0);
            return results;
        }

        new SharedWork(2, Work).Run(2);
        return results;

        void Work(int worker)
        {
            for (int next; (next = Interlocked.Increment(ref taken) - 1) < schema.Length;)
            {
                results[next] = work(schema[next], worker);
            }
        }
    }
}
