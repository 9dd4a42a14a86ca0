using Grasshopper.Linq.Format;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Scanning.Kernels;
using Grasshopper.Linq.Schema;
using Grasshopper.Linq.Segments;

namespace Grasshopper.Linq.Aggregation;

/// <summary>The least or the greatest value that is not null, in LINQ's default order.</summary>
internal sealed class Extreme<T>(RowFunction<T> operand, bool isMax) : Accumulator<T>
{
    private (T Value, bool IsSet)[] _best = [];

    public override bool CanFork => operand.Direct?.Type.SortsLikeLinq == true;

    public override AggregateDescription? Description => CanFork ? new(isMax ? AggregateKind.Max : AggregateKind.Min, operand.Direct) : null;

    public override Accumulator Fork() => new Extreme<T>(operand, isMax);

    public override void Grow(int capacity) => _best = LargeArrays.Resize(_best, capacity, Request);

    public override void Add(RowReader rows, ReadOnlySpan<int> groups)
    {
        Array[] values = rows.Load(operand.Columns);
        for (int i = 0; i < groups.Length; i++)
        {
            rows.Selection.Request.ThrowIfStopped();
            if (groups[i] >= 0)
            {
                Offer(groups[i], operand.Invoke(values, i));
            }
        }
    }

    public override void Add(Selection selection, uint blocks, int group)
    {
        if (!CanFork)
        {
            AddRows(selection, blocks, group);
            return;
        }

        // A whole block's bound is its answer, unless it is a null. Other blocks are read only if their bound could win.
        SegmentColumn column = selection.Segment.Columns[operand.Direct!.Index];
        var book = (CodeBook<T>)column.Book;
        ulong[] bounds = isMax ? column.Statistics.Max : column.Statistics.Min;
        foreach (int block in new SetBits(blocks))
        {
            T bound = book.ValueOf(bounds[selection.FirstBlock + block]);
            if (!Nullity.IsNull(bound) && (selection.Whole & (1u << block)) != 0)
            {
                Offer(group, bound);
            }
            else if (Nullity.IsNull(bound) ? !isMax : Beats(bound, group))
            {
                AddRows(selection, 1u << block, group);
            }
        }
    }

    public override void Merge(Accumulator fork, ReadOnlySpan<int> map)
    {
        for (int group = 0; group < map.Length; group++)
        {
            LargeArrays.Check(group, Request);
            if (((Extreme<T>)fork)._best[group] is (var value, true))
            {
                Offer(map[group], value);
            }
        }
    }

    public override void Write(ByteWriter writer, int group)
    {
        writer.WriteFlag(_best[group].IsSet);
        if (_best[group].IsSet)
        {
            ColumnTypes.Of<T>().Write(writer, _best[group].Value);
        }
    }

    public override void Merge(ByteReader state, int group)
    {
        if (state.ReadFlag())
        {
            Offer(group, ColumnTypes.Of<T>().Read(state));
        }
    }

    public override T Result(int group) => _best[group].IsSet ? _best[group].Value : OfNoValues();

    private bool Beats(T value, int group) =>
        !_best[group].IsSet || (Comparer<T>.Default.Compare(value, _best[group].Value) is int order && (isMax ? order > 0 : order < 0));

    private void Offer(int group, T value)
    {
        if (!Nullity.IsNull(value) && Beats(value, group))
        {
            _best[group] = (value, true);
        }
    }
}
