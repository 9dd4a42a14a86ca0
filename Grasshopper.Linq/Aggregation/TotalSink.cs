using Grasshopper.Linq.Scanning;

namespace Grasshopper.Linq.Aggregation;

/// <summary>One aggregate of all the selected rows, in group 0 of its accumulator.</summary>
internal sealed class TotalSink : Sink
{
    public TotalSink(Accumulator accumulator)
    {
        Accumulator = accumulator;
        accumulator.Grow(1);
    }

    public Accumulator Accumulator { get; }

    public override bool CanFork => Accumulator.CanFork;

    public override void Add(Selection selection) => Accumulator.Add(selection, selection.Blocks, 0);

    public override Sink Fork() => new TotalSink(Accumulator.Fork());

    public override void Merge(Sink fork) => Accumulator.Merge(((TotalSink)fork).Accumulator, [0]);
}
