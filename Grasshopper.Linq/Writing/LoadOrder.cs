using Grasshopper.Linq.Schema;

namespace Grasshopper.Linq.Writing;

/// <summary>
/// Notices that a large load comes in the order of a dimension, as rows in time order do. Its segments are then regions already,
/// cut on that dimension, and need no merge. It judges by a sample, so a few rows may be out of place; no answer depends on it.
/// </summary>
internal sealed class LoadOrder(Column[] schema, CubeLayout layout, int blockRows)
{
    private const int SamplesPerBatch = 64;

    private readonly RowBatch _sample = new(schema);
    private readonly string[] _dimensions = [.. schema.Where(column => column.IsDimension).Select(column => column.Name)];

    // The dimensions that have so far only risen, with a sign of 1, or only fallen.
    private readonly List<(Column Column, int Sign)> _orders = [.. schema.Where(column => column.IsDimension).SelectMany(column => new[] { (column, 1), (column, -1) })];
    private long _rows;
    private int _batches;

    /// <summary>Whether the batches so far make one run: the cuts between them take no more than one bit beyond what the layout gives their dimension.</summary>
    public bool IsOneRun => _orders.Exists(order => layout.Turns.Length == 0
        ? Math.Log2(_batches) <= (Math.Log2((double)_rows / blockRows) / _dimensions.Length) + 1
        : layout.Turns.TakeWhile(name => name == order.Column.Name).Count() >= int.Log2(_batches) + 1);

    /// <summary>Takes note of the next batch, and gives the layout for its segment.</summary>
    /// <param name="rows">The batch.</param>
    /// <param name="isLast">Whether it is known that no more rows will come.</param>
    /// <param name="expectedRows">The rows of the whole load, or 0 if that is not known.</param>
    public CubeLayout Add(RowBatch rows, bool isLast, long expectedRows)
    {
        int count = Math.Min(SamplesPerBatch, rows.Count), start = _sample.Count;
        _sample.Append(rows.Pick([.. Enumerable.Range(0, count).Select(i => (int)(((2L * i) + 1) * rows.Count / (2 * count)))]));

        // A value that fills a whole segment would be shared by three.
        _orders.RemoveAll(order => Enumerable.Range(start, count).Any(i => i > 0 && Compare(order, i - 1, i) > 0) || (!isLast && Compare(order, start, start + count - 1) == 0));
        (_rows, _batches) = (_rows + rows.Count, _batches + 1);
        if (_orders.Count == 0 || layout.Turns.Length > 0)
        {
            return layout;
        }

        // The cuts have had the dimension's first turns. A load of unknown length is taken to be half done.
        double total = isLast ? _rows : expectedRows > _rows ? expectedRows : 2 * _rows;
        string[] others = [.. _dimensions.Where(name => name != _orders[0].Column.Name)];
        return layout.After([.. Enumerable.Repeat(others, (int)Math.Round(Math.Log2(total / rows.Count))).SelectMany(round => round)]);
    }

    private int Compare((Column Column, int Sign) order, int left, int right) =>
        order.Sign * Math.Sign(order.Column.Type.CompareAt(_sample.Values[order.Column.Index], left, right));
}
