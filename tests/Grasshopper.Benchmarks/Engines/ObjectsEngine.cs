using System.Linq.Expressions;
using Grasshopper.Benchmarks.Data;
using Grasshopper.Benchmarks.Queries;

namespace Grasshopper.Benchmarks.Engines;

/// <summary>LINQ to Objects over a list. The predicate is compiled before the clock starts, as a user's lambda is.</summary>
internal sealed class ObjectsEngine<T>(DataSet<T> data) : IEngine
{
    private readonly List<T> _rows = [.. data.Rows()];

    public string Name => "LINQ to Objects";

    public Func<IEnumerable<Line>> Prepare(Query query)
    {
        Func<T, bool> predicate = Compile(query);
        return query.Shape switch
        {
            Shape.Sum => () => Line.Of(data.Measure.Sum(_rows.Where(predicate))),
            Shape.Count => () => Line.Of(_rows.Count(predicate)),
            Shape.GroupBy => () => data.Dimensions[query.GroupBy].Group(data.Measure, _rows.Where(predicate)),
            Shape.Top => () => data.Measure.TopTen(_rows.Where(predicate)),
            _ => throw new NotSupportedException($"{query.Shape} is not a shape of the workload."),
        };
    }

    // A set becomes a chain of ||: Contains on a span is several times slower in a compiled tree than in a C# lambda.
    private Func<T, bool> Compile(Query query)
    {
        ParameterExpression row = Expression.Parameter(typeof(T));
        IEnumerable<Expression> terms = query.Filters.Select(filter => filter.Kind == FilterKind.Set
            ? filter.Values.Select(value => TreeOf(new Filter(filter.Dimension, FilterKind.Point, [value]))).Aggregate(Expression.OrElse)
            : TreeOf(filter));
        return Expression.Lambda<Func<T, bool>>(terms.Aggregate(Expression.AndAlso), row).Compile();

        Expression TreeOf(Filter filter) => data.Dimensions[filter.Dimension].TermOf(filter).AppendTo(null, row);
    }
}
