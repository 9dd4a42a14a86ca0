using Grasshopper.Linq.Format;
using Grasshopper.Linq.Layouts;
using Grasshopper.Linq.Schema;
using Grasshopper.Linq.Segments;
using Grasshopper.Linq.Segments.Building;
using Grasshopper.Linq.Storage;

namespace Grasshopper.Linq.Writing;

/// <summary>
/// The recent rows, which only the write-ahead log has on disk. Queries see them as a few small segments in memory, each
/// less than half the size of the one before, so they need no path of their own. Used under the write lock.
/// </summary>
internal sealed class Tail(Column[] schema, Tuning tuning, LayoutState layouts)
{
    private readonly RowBatch _rows = new(schema);
    private readonly HashSet<int> _removed = [];
    private readonly List<Piece> _pieces = [];
    private readonly SegmentBuilder _builder = new(schema, tuning);
    private int _indexed;

    /// <summary>How many rows have arrived, those since removed among them.</summary>
    public int Count => _rows.Count;

    public long HeapBytes => _rows.HeapBytes;

    public IEnumerable<StoredSegment> Segments => _pieces.Select(piece => piece.Stored);

    /// <summary>The one change that makes this tail from an empty one.</summary>
    public Change AsChange() => new(_rows, _removed, Change.NoDeletes);

    /// <summary>Splits deleted rows into those of the tail and those of stored segments.</summary>
    public Change Describe(RowBatch added, Dictionary<Segment, RowSet> deleted) => new(
        added,
        [.. _pieces.Where(piece => deleted.ContainsKey(piece.Stored.Segment)).SelectMany(piece => piece.Arrivals(deleted[piece.Stored.Segment]))],
        deleted.Where(entry => !_pieces.Exists(piece => piece.Stored.Segment == entry.Key)).ToDictionary());

    /// <summary>Records a change, which queries see only after <see cref="Index"/>.</summary>
    public void Record(Change change)
    {
        _rows.Append(change.Added);
        _removed.UnionWith(change.Removed);
    }

    /// <summary>Brings the segments up to date with what was recorded, given the rows deleted from them meanwhile.</summary>
    public void Index(IReadOnlyDictionary<Segment, RowSet> deleted)
    {
        for (int i = 0; i < _pieces.Count; i++)
        {
            if (deleted.TryGetValue(_pieces[i].Stored.Segment, out RowSet? rows))
            {
                _pieces[i] = _pieces[i] with { Stored = _pieces[i].Stored.Without(rows) };
            }
        }

        int start = _indexed;
        while (_pieces.Count > 0 && start < Count && start - _pieces[^1].Start <= 2 * (Count - start))
        {
            start = _pieces[^1].Start;
            _pieces.RemoveAt(_pieces.Count - 1);
        }

        _indexed = Count;
        int[] live = LiveFrom(start);
        if (live.Length > 0)
        {
            Segment segment = _builder.Build(_rows.Pick(live), null, static () => { }, layouts.InForce);
            _pieces.Add(new(start, new StoredSegment(segment, 0), [.. live.Select((_, position) => live[_builder.RowAt(position)])]));
        }
    }

    public RowBatch LiveRows() => _rows.Pick(LiveFrom(0));

    private int[] LiveFrom(int start) => [.. Enumerable.Range(start, Count - start).Where(row => !_removed.Contains(row))];

    // A segment of the rows that arrived from Start on. Origins has the arrival number of each of its rows.
    private sealed record Piece(int Start, StoredSegment Stored, int[] Origins)
    {
        public IEnumerable<int> Arrivals(RowSet rows) => rows.Except(null).Select(row => Origins[Stored.Segment.Blocks.Starts[row.Block] + row.Row]);
    }
}
