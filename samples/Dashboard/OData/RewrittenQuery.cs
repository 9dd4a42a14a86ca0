using System.Collections;
using System.Linq.Expressions;

namespace Dashboard.OData;

/// <summary>
/// A query that goes through <see cref="GroupRewriter"/> on its way to the cube. That has to come last, because OData reads
/// back the expression that it has built so far as it adds each option.
/// </summary>
internal sealed class RewrittenQuery<T>(IQueryProvider cube, Expression expression) : IOrderedQueryable<T>, IQueryProvider
{
    public RewrittenQuery(IQueryable<T> query)
        : this(query.Provider, query.Expression)
    {
    }

    public Type ElementType => typeof(T);

    public Expression Expression => expression;

    public IQueryProvider Provider => this;

    public IQueryable<TElement> CreateQuery<TElement>(Expression expression) => new RewrittenQuery<TElement>(cube, expression);

    public IQueryable CreateQuery(Expression expression) =>
        (IQueryable)Activator.CreateInstance(typeof(RewrittenQuery<>).MakeGenericType(cube.CreateQuery(expression).ElementType), cube, expression)!;

    public TResult Execute<TResult>(Expression expression) => cube.Execute<TResult>(new GroupRewriter().Visit(expression));

    public object? Execute(Expression expression) => cube.Execute(new GroupRewriter().Visit(expression));

    public IEnumerator<T> GetEnumerator() => cube.CreateQuery<T>(new GroupRewriter().Visit(expression)).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
