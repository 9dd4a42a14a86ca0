using Grasshopper.Linq.Querying.Parsing;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;
using Grasshopper.Linq.Storage;

namespace Grasshopper.Linq.Querying.Operations;

/// <summary>What the engine does with the selected rows, and the operators that are left to run on its result.</summary>
/// <param name="Name">For <see cref="QueryPlan.Operation"/>.</param>
/// <param name="Columns">The columns that it reads.</param>
/// <param name="Run">Gives a value, or a sequence that may scan as it is enumerated.</param>
/// <param name="Remainder">Left to LINQ to Objects.</param>
internal sealed record Operation(string Name, IEnumerable<Column> Columns, Func<StoredSegment[], ScanRequest, object?> Run, Operator[] Remainder)
{
    /// <summary>
    /// Whether it runs the user's code on rows for which LINQ might not, as for a group that is later filtered out. If
    /// <see cref="Run"/> throws, the query is run again in LINQ's own order.
    /// </summary>
    public bool IsSpeculative { get; init; }

    public static Operation Choose(QueryHead head) => TotalOperation.Plan(head) ?? GroupOperation.Plan(head) ?? RowsOperation.Plan(head);
}
