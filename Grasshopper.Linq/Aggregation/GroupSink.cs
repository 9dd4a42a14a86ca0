using System.Collections;
using System.Diagnostics;
using Grasshopper.Linq.Format;
using Grasshopper.Linq.Scanning;

namespace Grasshopper.Linq.Aggregation;

/// <summary>Groups the selected rows, and works out any number of aggregates for each group in one pass.</summary>
internal sealed class GroupSink(Grouper grouper, Accumulator[] accumulators) : Sink
{
    // The groups that a thread first met on each page. A fork's come with the map to their numbers here.
    private readonly List<Arrivals> _arrivals = [];
    private int _capacity;
    private bool _isMerged;

    public Grouper Grouper { get; } = grouper;

    public Accumulator[] Accumulators { get; } = accumulators;

    /// <summary>The groups' numbers in the order of their first rows, so that the answer does not depend on the threads.</summary>
    public IEnumerable<int> Order => _isMerged ? MergedOrder() : Enumerable.Range(0, Grouper.Count);

    public override bool CanFork => Grouper.CanFork && Array.TrueForAll(Accumulators, accumulator => accumulator.CanFork);

    public override void Add(Selection selection)
    {
        int known = Grouper.Count;
        for (RowReader rows = selection.Rows(); rows.Next();)
        {
            ReadOnlySpan<int> groups = Grouper.Assign(rows);
            MakeRoom();
            foreach (Accumulator accumulator in Accumulators)
            {
                accumulator.Add(rows, groups);
            }
        }

        if (Grouper.Count > known)
        {
            _arrivals.Add(new(((long)selection.Scan.Ordinal << 32) + selection.Page, known, Grouper.Count, null));
        }
    }

    /// <summary>Takes in groups that were worked out elsewhere. Not for a sink that has forks.</summary>
    /// <param name="leaders">A row for each group, which has its key.</param>
    /// <param name="states">For each of those rows, what each accumulator wrote.</param>
    public void Merge(Selection leaders, ByteReader states)
    {
        for (RowReader rows = leaders.Rows(); rows.Next();)
        {
            ReadOnlySpan<int> groups = Grouper.Assign(rows);
            MakeRoom();
            foreach (int group in groups)
            {
                foreach (Accumulator accumulator in Accumulators)
                {
                    accumulator.Merge(states, group);
                }
            }
        }
    }

    public override Sink Fork() => new GroupSink(Grouper.Fork(), Array.ConvertAll(Accumulators, accumulator => accumulator.Fork()));

    public override void Merge(Sink fork)
    {
        var other = (GroupSink)fork;
        int[] map = Grouper.Merge(other.Grouper);
        MakeRoom();
        _isMerged = true;
        _arrivals.AddRange(other._arrivals.Select(arrivals => arrivals with { Map = map }));
        for (int i = 0; i < Accumulators.Length; i++)
        {
            Accumulators[i].Merge(other.Accumulators[i], map);
        }
    }

    private IEnumerable<int> MergedOrder()
    {
        bool[] isListed = new bool[Grouper.Count];
        foreach (Arrivals arrivals in _arrivals.OrderBy(arrivals => arrivals.Place))
        {
            for (int met = arrivals.Start; met < arrivals.End; met++)
            {
                int group = arrivals.Map?[met] ?? met;
                if (!isListed[group])
                {
                    isListed[group] = true;
                    yield return group;
                }
            }
        }
    }

    private void MakeRoom()
    {
        if (Grouper.Count > _capacity)
        {
            _capacity = Math.Max(Math.Max(64, Grouper.Count), (_capacity < 1 << 18 ? 4 : 2) * _capacity);
            foreach (Accumulator accumulator in Accumulators)
            {
                accumulator.Grow(_capacity);
            }
        }
    }

    private readonly record struct Arrivals(long Place, int Start, int End, int[]? Map);
}

/// <summary>Stands in for a group whose rows are never asked for: the calls that would read them are rewritten to <see cref="Value"/>.</summary>
internal sealed class Group<TKey, TElement>(TKey key, Accumulator[] accumulators, int number) : IGrouping<TKey, TElement>
{
    public TKey Key => key;

    public TResult Value<TResult>(int aggregate) => ((Accumulator<TResult>)accumulators[aggregate]).Result(number);

    public IEnumerator<TElement> GetEnumerator() => throw new UnreachableException();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
