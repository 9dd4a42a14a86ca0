using Grasshopper.Linq.Scanning;

namespace Grasshopper.Linq.Aggregation;

/// <summary>One aggregate of all the selected rows, in group 0 of its accumulator.</summary>
internal sealed class TotalSink : Sink
{
    private readonly Accumulator _accumulator;

    public TotalSink(Accumulator accumulator)
    {
        _accumulator = accumulator;
        accumulator.Grow(1);
    }

    public override bool CanFork => _accumulator.CanFork;

    public override void Add(Selection selection) => _accumulator.Add(selection);

    public override Sink Fork() => new TotalSink(_accumulator.Fork());

    public override void Merge(Sink fork) => _accumulator.Merge(((TotalSink)fork)._accumulator, [0]);
}
