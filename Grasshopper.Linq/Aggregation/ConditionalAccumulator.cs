using Grasshopper.Linq.Format;
using Grasshopper.Linq.Scanning;

namespace Grasshopper.Linq.Aggregation;

/// <summary>An aggregate of only the rows that meet a condition, as in <c>g.Count(r => r.Delay > 15)</c>.</summary>
internal sealed class ConditionalAccumulator<TResult>(RowFunction<bool> condition, Accumulator<TResult> inner) : Accumulator<TResult>
{
    private readonly Accumulator<TResult> _inner = inner;
    private readonly int[] _groups = new int[RowReader.BatchRows];

    public override bool CanFork => false;

    public override AggregateDescription? Description => null;

    public override ScanRequest? Request { get => _inner.Request; set => _inner.Request = value; }

    public override Accumulator Fork() => new ConditionalAccumulator<TResult>(condition, (Accumulator<TResult>)_inner.Fork());

    public override void Grow(int capacity) => _inner.Grow(capacity);

    public override void Add(RowReader rows, ReadOnlySpan<int> groups)
    {
        Array[] values = rows.Load(condition.Columns);
        for (int i = 0; i < groups.Length; i++)
        {
            rows.Selection.Request.ThrowIfStopped();
            _groups[i] = groups[i] >= 0 && condition.Invoke(values, i) ? groups[i] : -1;
        }

        _inner.Add(rows, _groups.AsSpan(0, groups.Length));
    }

    public override void Merge(Accumulator fork, ReadOnlySpan<int> map) => _inner.Merge(((ConditionalAccumulator<TResult>)fork)._inner, map);

    public override void Finish(int groups) => _inner.Finish(groups);

    public override void Write(ByteWriter writer, int group) => _inner.Write(writer, group);

    public override void Merge(ByteReader state, int group) => _inner.Merge(state, group);

    public override TResult Result(int group) => _inner.Result(group);
}
