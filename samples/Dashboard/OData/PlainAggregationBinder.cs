using System.Linq.Expressions;
using Microsoft.AspNetCore.OData.Query.Expressions;
using Microsoft.OData.UriParser.Aggregation;

namespace Dashboard.OData;

/// <summary>
/// OData's own binder, less its first step, which boxes the aggregated members of every row into a linked list. Without that
/// step <c>$apply</c> is a plain <c>GroupBy</c> and <c>Select</c>, whose aggregates the cube computes on its columns.
/// </summary>
internal sealed class PlainAggregationBinder : IAggregationBinder
{
    private readonly AggregationBinder _binder = new();

    public Expression BindGroupBy(TransformationNode transformationNode, QueryBinderContext context) => _binder.BindGroupBy(transformationNode, context);

    public Expression BindSelect(TransformationNode transformationNode, QueryBinderContext context) => _binder.BindSelect(transformationNode, context);
}
