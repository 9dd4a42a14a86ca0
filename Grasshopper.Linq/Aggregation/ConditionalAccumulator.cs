using Grasshopper.Linq.Scanning;

namespace Grasshopper.Linq.Aggregation;

/// <summary>An aggregate of only the rows that meet a condition, as in <c>g.Count(r => r.Delay > 15)</c>.</summary>
internal sealed class ConditionalAccumulator<TResult>(RowFunction<bool> condition, Accumulator<TResult> inner) : Accumulator<TResult>
{
    private readonly int[] _groups = new int[RowReader.BatchRows];

    public override bool CanFork => false;

    public override AggregateDescription? Description => null;

    public override ScanRequest? Request { get => inner.Request; set => inner.Request = value; }

    public override void Grow(int capacity) => inner.Grow(capacity);

    public override void Add(RowReader rows, ReadOnlySpan<int> groups)
    {
        Array[] values = rows.Load(condition.Columns);
        for (int i = 0; i < groups.Length; i++)
        {
            rows.Selection.Request.ThrowIfStopped();
            _groups[i] = groups[i] >= 0 && condition.Invoke(values, i) ? groups[i] : -1;
        }

        inner.Add(rows, _groups.AsSpan(0, groups.Length));
    }

    public override void Finish(int groups) => inner.Finish(groups);

    public override TResult Result(int group) => inner.Result(group);
}
