using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;
using Grasshopper.Linq.Segments;

namespace Grasshopper.Linq.Aggregation;

/// <summary>
/// Keeps the first rows of an ordering, in memory proportional to their number. Once it has enough, the last of them is a
/// bar that rules out blocks by their bounds and rows by a kernel. Ties go to the row stored first, so pages of a result agree.
/// </summary>
/// <param name="keys">The ordering.</param>
/// <param name="kept">The columns to keep of each row, those of the keys among them.</param>
/// <param name="schema">The cube's columns.</param>
/// <param name="limit">How many rows are wanted; at least one.</param>
internal sealed class TopSink(SortKey[] keys, Column[] kept, Column[] schema, long limit) : Sink
{
    private long[] _places = [];
    private int[] _order = [];
    private Comparison<int>? _comparison;
    private ScanRequest? _request;

    // The slot of the last row wanted, as of the last sort; or -1.
    private int _bar = -1;
    private (Segment Segment, CodeRange? Codes)? _passing;

    public SortKey[] Keys => keys;

    public long Limit => limit;

    /// <summary>The rows' values, in order after <see cref="Finish"/>.</summary>
    public Array[] Values { get; } = [.. schema.Select(column => column.Type.NewArray(0))];

    public int Count { get; private set; }

    public override bool CanFork => Array.TrueForAll(keys, key => key.Ordered is not null);

    public override uint Wanted(ScanRequest request, SegmentScan scan, int page, uint blocks)
    {
        if (_bar < 0 || keys[0].Ordered is not { } column || request.Strategy == ScanStrategy.Crawler)
        {
            return blocks;
        }

        BlockStatistics bounds = scan.Stored.Segment.Columns[column.Index].Statistics;
        return Passing(scan.Stored.Segment) is (ulong low, ulong high)
            ? blocks & request.Context.Kernels.Between(keys[0].IsDescending ? bounds.Max : bounds.Min, page, low, high)
            : 0;
    }

    public override void Add(Selection selection)
    {
        _request = selection.Request;

        // Until there is a bar, one block at a time, so that the rest of the page can be held to it.
        uint left = selection.Blocks;
        for (; left != 0 && _bar < 0 && limit <= RowReader.BatchRows; left &= left - 1)
        {
            AddRows(selection.Rows(left & (0 - left)));
        }

        if (left != 0 && _bar >= 0 && keys[0].Ordered is { } column)
        {
            CodeSet codes = Passing(selection.Segment) is (ulong low, ulong high) ? CodeSet.Between(low, high + 1) : CodeSet.Empty;
            selection.Keep(CodeFilter.Of(column.Index, selection.Segment.Columns[column.Index], codes));
        }

        AddRows(selection.Rows(left));
    }

    public override Sink Fork() => new TopSink(Array.ConvertAll(keys, key => key.Fork()), kept, schema, limit);

    public override void Merge(Sink fork)
    {
        var other = (TopSink)fork;
        _request ??= other._request;
        for (int slot = 0; slot < other.Count; slot++)
        {
            _request?.ThrowIfStopped();
            if (Admit(other.Values, slot, other._places[slot]))
            {
                Store(other.Values, slot);
            }
        }
    }

    /// <summary>Sorts the rows, and drops those past the limit.</summary>
    public void Finish()
    {
        Span<int> first = Sort()[..(int)Math.Min(Count, limit)];
        foreach (SortKey key in keys)
        {
            key.Keep(first, _request);
        }

        foreach (Column column in kept)
        {
            Values[column.Index] = ColumnArrays.Of(column).Pick(Values[column.Index], first, _request);
        }

        (_places, Count) = (LargeArrays.Pick(_places, first, _request), first.Length);
        (_bar, _passing) = (Count == limit ? Count - 1 : -1, null);
    }

    private void AddRows(RowReader rows)
    {
        Selection selection = rows.Selection;
        while (rows.Next())
        {
            Array[] values = [];
            foreach (SortKey key in keys)
            {
                values = rows.Load(key.Function.Columns);
            }

            for (int i = 0; i < rows.Count; i++)
            {
                selection.Request.ThrowIfStopped();
                (int block, int row) = rows.PlaceOf(i);
                if (Admit(values, i, ((long)selection.Scan.Ordinal << 32) + selection.Segment.Blocks.Starts[selection.FirstBlock + block] + row))
                {
                    Store(rows.Load(kept), i);
                }
            }
        }
    }

    private bool Admit(Array[] values, int index, long place)
    {
        if (Count == _places.Length)
        {
            Grow((int)Math.Clamp(2L * Count, 32, Array.MaxLength));
        }

        foreach (SortKey key in keys)
        {
            key.Set(Count, values, index);
        }

        _places[Count] = place;
        return _bar < 0 || Compare(Count, _bar) <= 0;
    }

    private void Grow(int capacity)
    {
        _places = LargeArrays.Resize(_places, capacity, _request);
        foreach (SortKey key in keys)
        {
            key.Grow(capacity, _request);
        }

        foreach (Column column in kept)
        {
            Values[column.Index] = ColumnArrays.Of(column).Resize(Values[column.Index], capacity, _request);
        }
    }

    // Keeps the row that was just admitted.
    private void Store(Array[] values, int index)
    {
        foreach (Column column in kept)
        {
            Array.Copy(values[column.Index], index, Values[column.Index], Count, 1);
        }

        Count++;
        if (Count / 2 >= limit)
        {
            Finish();
        }
    }

    private Span<int> Sort()
    {
        Span<int> order = (_order.Length < Count ? _order = GC.AllocateUninitializedArray<int>(Count) : _order).AsSpan(0, Count);
        for (int slot = 0; slot < order.Length; slot++)
        {
            LargeArrays.Check(slot, _request);
            order[slot] = slot;
        }

        try
        {
            order.Sort(_comparison ??= CompareUnlessStopped);
        }
        catch (InvalidOperationException)
        {
            // The sort wraps whatever a comparison throws.
            _request?.ThrowIfStopped();
            throw;
        }

        return order;
    }

    private int CompareUnlessStopped(int left, int right)
    {
        _request?.ThrowIfStopped();
        return Compare(left, right);
    }

    private int Compare(int left, int right)
    {
        foreach (SortKey key in keys)
        {
            if (key.Compare(left, right) is not 0 and int order)
            {
                return order;
            }
        }

        return _places[left].CompareTo(_places[right]);
    }

    // The codes of the first key that can pass the bar in a segment, or null if none can. Rows yet to come lose a tie.
    private CodeRange? Passing(Segment segment)
    {
        if (_passing?.Segment != segment)
        {
            CodeBook book = segment.Columns[keys[0].Ordered!.Index].Book;
            object? bar = keys[0].Get(_bar);
            bool tiesPass = keys.Length > 1;
            (ulong start, ulong end) = bar is null ? (0, book.MaxCode + 1)
                : keys[0].IsDescending ? (book.Rank(bar, orEqual: !tiesPass), book.MaxCode + 1)
                : (0UL, book.Rank(bar, orEqual: tiesPass));
            _passing = (segment, start < end ? new CodeRange(start, end - 1) : null);
        }

        return _passing.Value.Codes;
    }
}
