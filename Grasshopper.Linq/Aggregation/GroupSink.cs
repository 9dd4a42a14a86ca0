using System.Collections;
using System.Diagnostics;
using Grasshopper.Linq.Scanning;

namespace Grasshopper.Linq.Aggregation;

/// <summary>Groups the selected rows, and works out any number of aggregates for each group in one pass.</summary>
internal sealed class GroupSink(Grouper grouper, Accumulator[] accumulators) : Sink
{
    // Where each group's first row is: its segment and page, and its rank among the groups that one thread met.
    private readonly List<(int Segment, int Page, int Rank)> _firstRows = [];
    private int _capacity;
    private bool _isMerged;

    public Grouper Grouper { get; } = grouper;

    public Accumulator[] Accumulators { get; } = accumulators;

    /// <summary>The groups' numbers in the order of their first rows, so that the answer does not depend on the threads.</summary>
    public IEnumerable<int> Order => _isMerged ? Enumerable.Range(0, Grouper.Count).OrderBy(group => _firstRows[group]) : Enumerable.Range(0, Grouper.Count);

    public override bool CanFork => Grouper.CanFork && Array.TrueForAll(Accumulators, accumulator => accumulator.CanFork);

    public override void Add(Selection selection)
    {
        for (RowReader rows = selection.Rows(); rows.Next();)
        {
            ReadOnlySpan<int> groups = Grouper.Assign(rows);
            MakeRoom((selection.Scan.Ordinal, selection.Page));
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
        MakeRoom((int.MaxValue, 0));
        _isMerged = true;
        for (int group = 0; group < map.Length; group++)
        {
            _firstRows[map[group]] = other._firstRows[group].CompareTo(_firstRows[map[group]]) < 0 ? other._firstRows[group] : _firstRows[map[group]];
        }

        for (int i = 0; i < Accumulators.Length; i++)
        {
            Accumulators[i].Merge(other.Accumulators[i], map);
        }
    }

    private void MakeRoom((int Segment, int Page) place)
    {
        while (_firstRows.Count < Grouper.Count)
        {
            _firstRows.Add((place.Segment, place.Page, _firstRows.Count));
        }

        if (Grouper.Count > _capacity)
        {
            _capacity = Math.Max(Math.Max(64, Grouper.Count), (_capacity < 1 << 18 ? 4 : 2) * _capacity);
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
