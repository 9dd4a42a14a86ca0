using Grasshopper.Cluster.Wire;
using Grasshopper.Linq.Aggregation;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Cluster.Client;

/// <summary>How much of a sink's work the regions can do.</summary>
/// <param name="Mapped">The columns whose distinct values the summary needs.</param>
/// <param name="Summarize">Describes the work for one region, or gives null if that one must send rows.</param>
internal sealed record Pushdown(Column[] Mapped, Func<Evaluator, Summary?> Summarize)
{
    /// <summary>Null if the regions must send rows, since a filter or the sink needs the user's code on each.</summary>
    public static Pushdown? Of(Sink? sink, Conjunct[] conjuncts) => conjuncts.Any(conjunct => conjunct.Filter.Leaves().Contains(Filter.Unknown)) ? null : sink switch
    {
        TotalSink { Accumulator.Description: { } aggregate } => new([], _ => new Summary.Total(aggregate)),
        TopSink { Limit: <= Summary.Top.MaxLimit } top when top.Keys.All(key => key.Ordered is not null) =>
            new([], _ => new Summary.Top([.. top.Keys.Select(key => new OrderPart(key.Ordered!, key.IsDescending, key.NullsLast))], (int)top.Limit)),
        GroupSink groups when groups.Accumulators.All(accumulator => accumulator.Description is not null) && groups.Grouper.Inputs.All(input => input.IsPure) =>
            OfGroups([.. groups.Grouper.Inputs], [.. groups.Accumulators.Select(accumulator => accumulator.Description!)]),
        _ => null,
    };

    // A region groups by the columns that the key reads, as coarsely as a map allows. The client then works out the key of each group.
    private static Pushdown? OfGroups(RowFunction[] inputs, AggregateDescription[] aggregates)
    {
        (Column Column, RowFunction[] Readers)[] read = [.. inputs.SelectMany(input => input.Columns).Distinct()
            .Select(column => (column, Array.FindAll(inputs, input => input.Columns.Contains(column))))];
        Column[] mapped = [.. read.Where(entry => entry.Readers.All(reader => reader is { Direct: null, Columns.Length: 1 })).Select(entry => entry.Column)];

        // Grouping by a column merges equal values, which a function might tell apart.
        bool merges = read.Any(entry => !mapped.Contains(entry.Column) && !entry.Column.Type.HasOneRepresentation && entry.Readers.Any(reader => reader.Direct is null));
        return merges ? null : new(mapped, evaluator =>
        {
            KeyPart[] key = [.. read.Select(entry => new KeyPart(entry.Column, mapped.Contains(entry.Column) ? evaluator.Classify(entry.Column, entry.Readers) : null))];
            return key.Any(part => part.Map is null && mapped.Contains(part.Column)) ? null : new Summary.Groups(key, aggregates);
        });
    }
}
