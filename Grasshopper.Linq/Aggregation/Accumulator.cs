using System.Diagnostics;
using Grasshopper.Linq.Format;
using Grasshopper.Linq.Scanning;

namespace Grasshopper.Linq.Aggregation;

/// <summary>The partial state of one aggregate for each of some groups. States of the same aggregate merge.</summary>
internal abstract class Accumulator
{
    /// <summary>Whether it runs no user code, and gives the same result whatever the order of the rows.</summary>
    public abstract bool CanFork { get; }

    /// <summary>Null if it needs the user's code or culture, and so cannot run in another process.</summary>
    public abstract AggregateDescription? Description { get; }

    /// <summary>What can stop it while it works through many groups.</summary>
    public virtual ScanRequest? Request { get; set; }

    /// <summary>An empty accumulator of the same aggregate. Only one that <see cref="CanFork"/> is asked.</summary>
    public virtual Accumulator Fork() => throw new UnreachableException();

    /// <summary>Makes room for the groups numbered below this.</summary>
    public abstract void Grow(int capacity);

    /// <summary>Adds a batch. A row whose group is negative is left out, and no function is run on it.</summary>
    public abstract void Add(RowReader rows, ReadOnlySpan<int> groups);

    /// <summary>Adds the selected rows of some blocks to one group. An aggregate that can use statistics or kernels overrides this.</summary>
    public virtual void Add(Selection selection, uint blocks, int group) => AddRows(selection, blocks, group);

    /// <summary>Adds each group of a fork to the group that the map gives for it. The fork is spent.</summary>
    public virtual void Merge(Accumulator fork, ReadOnlySpan<int> map) => throw new UnreachableException();

    /// <summary>Says that there are this many groups and that nothing more will be added, so working memory can go.</summary>
    public virtual void Finish(int groups)
    {
    }

    /// <summary>Writes the partial state of one group. Only one that has a <see cref="Description"/> is asked.</summary>
    public virtual void Write(ByteWriter writer, int group) => throw new UnreachableException();

    /// <summary>Adds to a group the state that an accumulator with the same <see cref="Description"/> wrote.</summary>
    public virtual void Merge(ByteReader state, int group) => throw new UnreachableException();

    protected void AddRows(Selection selection, uint blocks, int group)
    {
        int[] groups = Scratch.Rent<int>(RowReader.BatchRows);
        for (RowReader rows = selection.Rows(blocks); rows.Next();)
        {
            groups.AsSpan(0, rows.Count).Fill(group);
            Add(rows, groups.AsSpan(0, rows.Count));
        }

        Scratch.Return(ref groups);
    }
}

/// <inheritdoc/>
internal abstract class Accumulator<TResult> : Accumulator
{
    /// <summary>Throws what LINQ to Objects would, as for an overflow or the average of no rows.</summary>
    public abstract TResult Result(int group);

    protected static TResult OfNoValues() =>
        default(TResult) is null ? default! : throw new InvalidOperationException("Sequence contains no elements");
}
