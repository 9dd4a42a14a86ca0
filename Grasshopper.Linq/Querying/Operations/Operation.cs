using Grasshopper.Linq.Querying.Parsing;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Linq.Querying.Operations;

/// <summary>What the engine does with the selected rows, and the operators that are left to run on its result.</summary>
/// <param name="Name">For <see cref="QueryPlan.Operation"/>.</param>
/// <param name="Columns">The columns that it reads.</param>
/// <param name="Run">Gives a value, or a sequence that may scan as it is enumerated.</param>
/// <param name="Remainder">Left to LINQ to Objects.</param>
internal sealed record Operation(string Name, IEnumerable<Column> Columns, Func<IRowSource, ScanRequest, object?> Run, Operator[] Remainder)
{
    /// <summary>
    /// Whether it runs the user's code on rows for which LINQ might not, as for a group that is later filtered out. If
    /// <see cref="Run"/> throws, the query is run again in LINQ's own order.
    /// </summary>
    public bool IsSpeculative { get; init; }

    /// <summary>What takes the selected rows, or null if they are handed on as they come.</summary>
    public Sink? Sink { get; private init; }

    /// <summary>An operation that gives every selected row to a sink, and then reads its result.</summary>
    public static Operation Into(Sink sink, string name, IEnumerable<Column> columns, Func<object?> result, Operator[] remainder) =>
        new(name, columns, (rows, request) =>
        {
            rows.Run(request, sink, columns);
            return result();
        }, remainder)
        { Sink = sink };

    public static Operation Choose(QueryHead head) => TotalOperation.Plan(head) ?? GroupOperation.Plan(head) ?? RowsOperation.Plan(head);
}
