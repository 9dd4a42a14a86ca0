using System.Collections;
using System.Numerics;
using Grasshopper.Linq.Format;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Scanning.Kernels;
using Grasshopper.Linq.Segments;

namespace Grasshopper.Linq.Aggregation;

/// <summary>Groups the selected rows, and works out any number of aggregates for each group in one pass.</summary>
internal sealed class GroupSink(Grouper grouper, Accumulator[] accumulators) : Sink
{
    // The groups that a thread first met on each page. A fork's come with the map to their numbers here.
    private readonly List<Arrivals> _arrivals = [];
    private ScanRequest? _request;
    private int _capacity;
    private bool _isMerged;

    public Grouper Grouper { get; } = grouper;

    public Accumulator[] Accumulators { get; } = accumulators;

    /// <summary>The groups' numbers in the order of their first rows, so that the answer does not depend on the threads.</summary>
    public IEnumerable<int> Order => _isMerged ? MergedOrder() : Enumerable.Range(0, Grouper.Count);

    public override bool CanFork => Grouper.CanFork && Array.TrueForAll(Accumulators, accumulator => accumulator.CanFork);

    public override void Add(Selection selection)
    {
        _request = selection.Request;
        int known = Grouper.Count;
        BlockStatistics? bounds = Grouper.Column is { } column && selection.Request.Strategy != ScanStrategy.Crawler ? selection.Segment.Columns[column.Index].Statistics : null;
        uint uniform = bounds is null ? 0 : UniformBlocks(selection, bounds);
        for (uint left = selection.Blocks; left != 0;)
        {
            // In stored order: the blocks before the next uniform one, or else that one.
            uint next = left & uniform & (0 - (left & uniform)), before = left & (next - 1);
            if (before != 0)
            {
                AddRows(selection.Rows(before));
            }
            else
            {
                AddUniform(selection, next, bounds!.Min[selection.FirstBlock + BitOperations.TrailingZeroCount(next)]);
            }

            left &= ~(before != 0 ? before : next);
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
        _request = leaders.Request;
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
        if (other._request is null)
        {
            return;
        }

        _request = other._request;
        int[] map = GC.AllocateUninitializedArray<int>(other.Grouper.Count);
        Grouper.Merge(other.Grouper, map, _request);
        MakeRoom();
        _isMerged = true;
        _arrivals.AddRange(other._arrivals.Select(arrivals => arrivals with { Map = map }));
        for (int i = 0; i < Accumulators.Length; i++)
        {
            Accumulators[i].Merge(other.Accumulators[i], map);
        }
    }

    /// <summary>Says that no more rows will come, so working memory can go. Called at most once.</summary>
    public GroupSink Finish()
    {
        Grouper.Finish(_request);
        Array.ForEach(Accumulators, accumulator => accumulator.Finish(Grouper.Count));
        return this;
    }

    // The blocks that have one key, and enough selected rows for statistics or a kernel to be faster than taking each.
    private static uint UniformBlocks(Selection selection, BlockStatistics bounds)
    {
        uint uniform = 0;
        foreach (int block in new SetBits(selection.Blocks))
        {
            int at = selection.FirstBlock + block;
            uniform |= bounds.Min[at] == bounds.Max[at] && selection.Count(1u << block) * 16 >= selection.Segment.Blocks.RowsOf(at) ? 1u << block : 0;
        }

        return uniform;
    }

    private void AddRows(RowReader rows)
    {
        while (rows.Next())
        {
            ReadOnlySpan<int> groups = Grouper.Assign(rows);
            MakeRoom();
            foreach (Accumulator accumulator in Accumulators)
            {
                accumulator.Add(rows, groups);
            }
        }
    }

    private void AddUniform(Selection selection, uint block, ulong code)
    {
        int group = Grouper.Assign(selection, code);
        MakeRoom();
        foreach (Accumulator accumulator in Accumulators)
        {
            accumulator.Add(selection, block, group);
        }
    }

    private IEnumerable<int> MergedOrder()
    {
        BitArray isListed = new(Grouper.Count);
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
            // Pooled arrays have a power of two for a length, and some need an entry more than there are groups.
            _capacity = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(Math.Max(64, Grouper.Count + 1), (_capacity < 1 << 12 ? 4 : 2) * _capacity)) - 1;
            foreach (Accumulator accumulator in Accumulators)
            {
                accumulator.Request = _request;
                accumulator.Grow(_capacity);
            }
        }
    }

    private readonly record struct Arrivals(long Place, int Start, int End, int[]? Map);
}
