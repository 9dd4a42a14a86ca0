using System.Linq.Expressions;
using System.Reflection;

namespace Grasshopper.Linq.Querying.Parsing;

/// <summary>One call of a <see cref="Queryable"/> method.</summary>
/// <param name="Call">The call as it was written.</param>
/// <param name="Method">The method.</param>
/// <param name="Arguments">The arguments after the source, with lambdas unquoted.</param>
internal sealed record Operator(MethodCallExpression Call, MethodInfo Method, Expression[] Arguments)
{
    public string Name => Method.Name;

    /// <summary>The first argument, if it is a lambda of one element, with no index.</summary>
    public LambdaExpression? Lambda => Arguments is [LambdaExpression { Parameters.Count: 1 } lambda, ..] ? lambda : null;

    /// <summary>The only argument, if it is a lambda of one element. An overload with a comparer has none.</summary>
    public LambdaExpression? OnlyLambda => Arguments.Length == 1 ? Lambda : null;

    /// <summary>Whether it ends a query, and its predicate selects the rows that it looks at.</summary>
    public bool HasTerminalPredicate => Lambda is not null && Name is nameof(Queryable.Count) or nameof(Queryable.LongCount)
        or nameof(Queryable.Any) or nameof(Queryable.All) or nameof(Queryable.First) or nameof(Queryable.FirstOrDefault)
        or nameof(Queryable.Single) or nameof(Queryable.SingleOrDefault) or nameof(Queryable.Last) or nameof(Queryable.LastOrDefault);

    public bool IsThenBy => Name is nameof(Queryable.ThenBy) or nameof(Queryable.ThenByDescending);

    public static Expression Unquote(Expression argument) =>
        argument is UnaryExpression { NodeType: ExpressionType.Quote } quote ? quote.Operand : argument;

    public Operator WithLambda(LambdaExpression lambda) => this with { Arguments = [lambda, .. Arguments.AsSpan(1)] };
}
