using Microsoft.AspNetCore.OData.Extensions;
using Microsoft.AspNetCore.OData.Query;
using Microsoft.AspNetCore.OData.Query.Wrapper;
using Microsoft.OData.UriParser.Aggregation;

namespace Dashboard.OData;

/// <summary>
/// What <c>$apply=aggregate(...)</c> gives for no rows: one result, with counts of zero and nulls for the rest. OData's binder
/// puts all rows in one group, and so would give no result at all.
/// </summary>
internal sealed class EmptyTotals(AggregateTransformationNode totals) : DynamicTypeWrapper
{
    public override Dictionary<string, object?> Values { get; } = totals.AggregateExpressions.OfType<AggregateExpression>().ToDictionary(
        total => total.Alias, total => total.Method is AggregationMethod.VirtualPropertyCount or AggregationMethod.CountDistinct ? (object?)0L : null);

    public static IQueryable Supply(IQueryable page, ODataQueryOptions options)
    {
        if (options is not { Filter: null, Skip: null or { Value: 0 }, Top: null or { Value: > 0 } }
            || options.Apply?.ApplyClause.Transformations.Last() is not AggregateTransformationNode totals || page.Cast<object>().Any())
        {
            return page;
        }

        if (options.Count is { Value: true })
        {
            options.Request.ODataFeature().TotalCount = 1;
        }

        return new[] { new EmptyTotals(totals) }.AsQueryable();
    }
}
