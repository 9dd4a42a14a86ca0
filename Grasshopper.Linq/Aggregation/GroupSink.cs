using System.Collections;
using System.Diagnostics;
using Grasshopper.Linq.Scanning;

namespace Grasshopper.Linq.Aggregation;

/// <summary>Groups the selected rows, and works out any number of aggregates for each group in one pass.</summary>
internal sealed class GroupSink(Grouper grouper, Accumulator[] accumulators) : Sink
{
    private int _capacity;

    public Grouper Grouper { get; } = grouper;

    public Accumulator[] Accumulators { get; } = accumulators;

    public override bool CanFork => Grouper.CanFork && Array.TrueForAll(Accumulators, accumulator => accumulator.CanFork);

    public override void Add(Selection selection)
    {
        for (RowReader rows = selection.Rows(); rows.Next();)
        {
            ReadOnlySpan<int> groups = Grouper.Assign(rows);
            MakeRoom();
            foreach (Accumulator accumulator in Accumulators)
            {
                accumulator.Add(rows, groups);
            }
        }
    }

    public override Sink Fork() => new GroupSink(Grouper.Fork(), Array.ConvertAll(Accumulators, accumulator => accumulator.Fork()));

    public override void Merge(Sink fork)
    {
        var other = (GroupSink)fork;
        int[] map = Grouper.Merge(other.Grouper);
        MakeRoom();
        for (int i = 0; i < Accumulators.Length; i++)
        {
            Accumulators[i].Merge(other.Accumulators[i], map);
        }
    }

    private void MakeRoom()
    {
        if (Grouper.Count > _capacity)
        {
            _capacity = Math.Max(Grouper.Count, (_capacity < 1 << 18 ? 4 : 2) * _capacity);
            foreach (Accumulator accumulator in Accumulators)
            {
                accumulator.Grow(_capacity);
            }
        }
    }
}

/// <summary>Stands in for a group whose rows are never asked for: the calls that would read them are rewritten to <see cref="Value"/>.</summary>
internal sealed class Group<TKey, TElement>(TKey key, Accumulator[] accumulators, int number) : IGrouping<TKey, TElement>
{
    public TKey Key => key;

    public TResult Value<TResult>(int aggregate) => ((Accumulator<TResult>)accumulators[aggregate]).Result(number);

    public IEnumerator<TElement> GetEnumerator() => throw new UnreachableException();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
