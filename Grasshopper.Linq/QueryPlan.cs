using Grasshopper.Linq.Querying;
using Grasshopper.Linq.Scanning;

namespace Grasshopper.Linq;

/// <summary>
/// How a query would run. The texts are for people, and their wording may change. What the data makes of a plan shows in a
/// <see cref="ScanProfile"/>.
/// </summary>
public sealed class QueryPlan
{
    internal QueryPlan()
    {
    }

    /// <summary>Whether a filter restricts a dimension. It depends on the query's shape alone, never on values or data.</summary>
    public bool CanHop => Restrictions.Count > 0;

    /// <summary>The conditions that drive the hops.</summary>
    public IReadOnlyList<string> Restrictions { get; internal init; } = [];

    /// <summary>The conditions that cannot hop, but use block bounds and vector kernels.</summary>
    public IReadOnlyList<string> ColumnFilters { get; internal init; } = [];

    /// <summary>The conditions that are checked on each row that the others leave.</summary>
    public IReadOnlyList<string> RowChecks { get; internal init; } = [];

    /// <summary>What is done on columns with the selected rows, such as <c>Sum</c>, <c>GroupBy</c> or <c>Top 10</c>.</summary>
    public string Operation { get; internal init; } = "";

    /// <summary>The stored members that the query may read.</summary>
    public IReadOnlyList<string> Columns { get; internal init; } = [];

    /// <summary>The operators that LINQ to Objects then runs on the result of <see cref="Operation"/>.</summary>
    public IReadOnlyList<string> Remainder { get; internal init; } = [];

    /// <summary>R, the cost of passing a block by its bounds over the cost of a hop: as set, as last measured, or until then assumed.</summary>
    public double ScanToSeek => Costs.ScanToSeek;

    /// <summary>
    /// Only a mismatch above this bit of the key causes a hop. Each segment has its own, and this is the largest segment's. Where a
    /// restriction runs your own code, which explaining does not, it is the figure before the restrictions refine it.
    /// </summary>
    public int Threshold => Costs.Threshold;

    /// <summary>The bits in the largest segment's key, or 0 in an empty cube.</summary>
    public int KeyLength => Costs.KeyLength;

    /// <summary>The regions of a cube in a cluster. Zero for any other cube.</summary>
    public int RegionsTotal => Reach?.RegionsTotal ?? 0;

    /// <summary>The regions that the filters do not rule out.</summary>
    public int RegionsAsked => Reach?.RegionsAsked ?? 0;

    /// <summary>Whether a cluster's regions would send every selected row to the client, and not just totals, groups or top rows.</summary>
    public bool MovesRows => Reach?.MovesRows ?? false;

    internal HopCosts Costs { get; init; }

    internal Reach? Reach { get; init; }

    /// <summary>The plan as a few labelled lines.</summary>
    public override string ToString() => string.Join(Environment.NewLine, (IEnumerable<string>)
    [
        .. (CanHop ? Restrictions : ["nothing"]).Select(term => $"Hop on:    {term}"),
        .. CanHop ? [$"Threshold: {Costs}"] : Array.Empty<string>(),
        .. ColumnFilters.Select(term => $"Filter:    {term}"),
        .. RowChecks.Select(term => $"Per row:   {term}"),
        $"Compute:   {Operation}",
        $"Read:      {(Columns.Count > 0 ? string.Join(", ", Columns) : "no columns")}",
        .. Reach is null ? Array.Empty<string>() : [$"Regions:   {RegionsAsked} of {RegionsTotal}, which send {(MovesRows ? "rows" : "partial results")}"],
        .. Remainder.Count > 0 ? [$"Then LINQ: {string.Join(", ", Remainder)}"] : Array.Empty<string>(),
    ]);
}
