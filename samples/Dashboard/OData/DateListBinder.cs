using System.Linq.Expressions;
using Microsoft.AspNetCore.OData.Query.Expressions;
using Microsoft.OData.Edm;
using Microsoft.OData.UriParser;

namespace Dashboard.OData;

/// <summary>Makes <c>Day in (2025-01-01, 2025-02-01)</c> work. OData's own binder casts its dates to <see cref="DateOnly"/>, which throws.</summary>
internal sealed class DateListBinder : FilterBinder
{
    public override Expression BindInNode(InNode inNode, QueryBinderContext context) =>
        inNode.Right is CollectionConstantNode list && Bind(inNode.Left, context) is var day && day.Type == typeof(DateOnly)
            ? Expression.Call(
                typeof(Enumerable),
                nameof(Enumerable.Contains),
                [typeof(DateOnly)],
                Expression.Constant(list.Collection.Select(item => item.Value).OfType<Date>().Select(date => new DateOnly(date.Year, date.Month, date.Day)).ToArray()),
                day)
            : base.BindInNode(inNode, context);
}
