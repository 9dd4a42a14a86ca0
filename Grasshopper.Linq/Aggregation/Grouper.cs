using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Linq.Aggregation;

/// <summary>Numbers the distinct values of a key, from 0, in the order in which they are met.</summary>
internal abstract class Grouper
{
    public abstract int Count { get; }

    public abstract bool CanFork { get; }

    /// <summary>The functions of the row that settle the key: the key itself, or its parts.</summary>
    public abstract IEnumerable<RowFunction> Inputs { get; }

    public abstract Grouper Fork();

    /// <summary>Takes in a fork's keys, and gives the number that each has here. The fork is spent.</summary>
    public abstract void Merge(Grouper fork, Span<int> map, ScanRequest request);

    /// <summary>Says that no more rows will come, so working memory can go. A fork's keys are not worked out.</summary>
    public abstract void Finish(ScanRequest? request);

    /// <summary>The column that is the key, if one is.</summary>
    public abstract Column? Column { get; }

    /// <summary>The group of a code of that column.</summary>
    public abstract int Assign(Selection selection, ulong code);

    /// <summary>The group of each row of the batch, until the next call.</summary>
    public abstract ReadOnlySpan<int> Assign(RowReader rows);
}
