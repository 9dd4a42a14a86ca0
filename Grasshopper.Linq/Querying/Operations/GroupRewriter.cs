using System.Linq.Expressions;
using Grasshopper.Linq.Aggregation;
using Grasshopper.Linq.Querying.Expressions;
using Grasshopper.Linq.Querying.Parsing;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Linq.Querying.Operations;

/// <summary>Finds the aggregates in the operators after a <c>GroupBy</c>, and replaces each with a read of its accumulator.</summary>
internal sealed class GroupRewriter(QueryHead head, Expression element, Type keyType, Type elementType) : ExpressionVisitor
{
    private readonly Type _groupType = typeof(Group<,>).MakeGenericType(keyType, elementType);
    private ParameterExpression? _group;
    private bool _needsRows;

    public List<Accumulator> Accumulators { get; } = [];

    public List<Column> Columns { get; } = [];

    /// <summary>Null if anything needs the rows of a group, as the caller does when the groups themselves are returned.</summary>
    public Operator[]? Rewrite(Operator[] operators)
    {
        Operator[] rewritten = [.. operators];
        for (int i = 0; i < operators.Length; i++)
        {
            Operator next = operators[i];
            bool passesGroups = next.IsThenBy || next.Name is nameof(Queryable.Where) or nameof(Queryable.OrderBy)
                or nameof(Queryable.OrderByDescending) or nameof(Queryable.Take) or nameof(Queryable.Skip);
            bool endsGroups = next.Name is nameof(Queryable.Select) or nameof(Queryable.Count) or nameof(Queryable.LongCount)
                or nameof(Queryable.Any) or nameof(Queryable.All) || (Aggregates.Includes(next.Name) && next.Lambda is not null);
            if (next.Arguments is [LambdaExpression lambda, ..])
            {
                _group = lambda.Parameters[0];
                rewritten[i] = next.WithLambda(Expression.Lambda(lambda.Type, Visit(lambda.Body), lambda.Parameters));
            }

            if (_needsRows || !passesGroups)
            {
                return endsGroups && !_needsRows ? rewritten : null;
            }
        }

        return null;
    }

    protected override Expression VisitParameter(ParameterExpression node)
    {
        _needsRows |= node == _group;
        return node;
    }

    protected override Expression VisitMember(MemberExpression node) =>
        node.Expression == _group && node.Member.Name == nameof(IGrouping<,>.Key) ? node : base.VisitMember(node);

    protected override Expression VisitMethodCall(MethodCallExpression node) =>
        (IsLinq(node) && node.Arguments.Count <= 2 && Source(node.Arguments[0]) is { } source ? Aggregate(node, source) : null) ?? base.VisitMethodCall(node);

    private static bool IsLinq(MethodCallExpression call) =>
        call.Arguments.Count > 0 && (call.Method.DeclaringType == typeof(Enumerable) || call.Method.DeclaringType == typeof(Queryable));

    private static Expression Both(Expression? first, Expression second) => first is null ? second : Expression.AndAlso(first, second);

    // Reads g, g.Where(...) and g.Select(...) as a value of the row, and the condition under which a row counts.
    private Rows? Source(Expression node) => node switch
    {
        _ when node == _group => new(element, null),
        UnaryExpression { NodeType: ExpressionType.Convert, Method: null } cast when cast.Type.IsAssignableFrom(cast.Operand.Type) => Source(cast.Operand),
        MethodCallExpression call when IsLinq(call) && Source(call.Arguments[0]) is { } source => call.Method.Name switch
        {
            nameof(Queryable.AsQueryable) or nameof(Enumerable.AsEnumerable) => source,
            nameof(Enumerable.Where) when Resolve(call, source) is { } condition => source with { Condition = Both(source.Condition, condition) },
            nameof(Enumerable.Select) when Resolve(call, source) is { } value && head.IsTransparent(value) => source with { Value = value },
            _ => null,
        },
        _ => null,
    };

    private Expression? Resolve(MethodCallExpression call, Rows source) =>
        call.Arguments is [_, var argument] && Operator.Unquote(argument) is LambdaExpression { Parameters.Count: 1 } lambda
        && QueryHead.Substitute(lambda, source.Value) is var body && RowUsage.Of(body, head.Schema) is { IsPure: true, HasFreeParameter: false }
            ? body
            : null;

    private Expression? Aggregate(MethodCallExpression call, Rows source)
    {
        Expression? argument = Resolve(call, source);
        string name = call.Method.Name;
        if (argument is null && call.Arguments.Count > 1)
        {
            return null;
        }

        if (Aggregates.Includes(name))
        {
            (Accumulator accumulator, Column[] columns) = Aggregates.Of(name, argument ?? source.Value, call.Type, head.Schema);
            Columns.AddRange(columns);
            return Read(accumulator, call.Type, source.Condition);
        }

        return name switch
        {
            nameof(Enumerable.LongCount) => Count(argument),
            nameof(Enumerable.Count) => Expression.ConvertChecked(Count(argument), typeof(int)),
            nameof(Enumerable.Any) => Expression.NotEqual(Count(argument), Expression.Constant(0L)),
            nameof(Enumerable.All) => Expression.Equal(Count(Expression.Not(argument!)), Expression.Constant(0L)),
            _ => null,
        };

        Expression Count(Expression? predicate) =>
            Read(new CountAccumulator(), typeof(long), predicate is null ? source.Condition : Both(source.Condition, predicate));
    }

    private MethodCallExpression Read(Accumulator accumulator, Type type, Expression? condition)
    {
        if (condition is not null)
        {
            var test = (RowFunction<bool>)RowCompiler.Compile(condition, head.Schema);
            Columns.AddRange(test.Columns);
            accumulator = Typed.Of(type).Conditional(test, accumulator);
        }

        Accumulators.Add(accumulator);
        return Expression.Call(
            Expression.Convert(_group!, _groupType), _groupType.GetMethod(nameof(Group<,>.Value))!.MakeGenericMethod(type), Expression.Constant(Accumulators.Count - 1));
    }

    private sealed record Rows(Expression Value, Expression? Condition);
}
