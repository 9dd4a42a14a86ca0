using Grasshopper.Linq.Format;
using Grasshopper.Linq.Scanning;

namespace Grasshopper.Linq.Aggregation;

/// <summary>Counts rows.</summary>
internal sealed class CountAccumulator : Accumulator<long>
{
    private long[] _counts = [];

    public override bool CanFork => true;

    public override AggregateDescription Description => new(AggregateKind.Count, null);

    public override Accumulator Fork() => new CountAccumulator();

    public override void Grow(int capacity) => _counts = LargeArrays.Resize(_counts, capacity, Request);

    public override void Add(RowReader rows, ReadOnlySpan<int> groups)
    {
        long[] counts = _counts;
        foreach (int group in groups)
        {
            if (group >= 0)
            {
                counts[group]++;
            }
        }
    }

    public override void Add(Selection selection, uint blocks, int group) => _counts[group] += selection.Count(blocks);

    public override void Merge(Accumulator fork, ReadOnlySpan<int> map)
    {
        for (int group = 0; group < map.Length; group++)
        {
            LargeArrays.Check(group, Request);
            _counts[map[group]] += ((CountAccumulator)fork)._counts[group];
        }
    }

    public override void Write(ByteWriter writer, int group) => writer.WriteCount(_counts[group]);

    public override void Merge(ByteReader state, int group) => _counts[group] += state.ReadLong();

    public override long Result(int group) => _counts[group];
}
