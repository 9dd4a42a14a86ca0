using System.Linq.Expressions;
using System.Reflection;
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
    private readonly Type _groupingType = typeof(IGrouping<,>).MakeGenericType(keyType, elementType);

    // The members of anonymous objects that hold the group, or an object that does, as after a `let`.
    private readonly HashSet<MemberInfo> _carriers = [];
    private ParameterExpression? _item;
    private bool _needsRows;

    public List<Accumulator> Accumulators { get; } = [];

    public List<Column> Columns { get; } = [];

    /// <summary>What the aggregates compute for every row.</summary>
    public List<Expression> Computed { get; } = [];

    /// <summary>Whether a group may be used after the next one has come: by a later operator, or by a lambda that captured it.</summary>
    public bool KeepsGroups { get; private set; }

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
                _item = lambda.Parameters[0];
                NewExpression? carrier = next.Name == nameof(Queryable.Select) ? Carry(lambda.Body) : null;
                passesGroups |= carrier is not null;
                rewritten[i] = next.WithLambda(Expression.Lambda(lambda.Type, carrier ?? Visit(lambda.Body), lambda.Parameters));
            }

            if (_needsRows || !passesGroups)
            {
                return endsGroups && !_needsRows ? rewritten : null;
            }

            KeepsGroups = true;
        }

        return null;
    }

    protected override Expression VisitLambda<T>(Expression<T> node)
    {
        KeepsGroups = true;
        return base.VisitLambda(node);
    }

    protected override Expression VisitParameter(ParameterExpression node)
    {
        _needsRows |= node == _item;
        return node;
    }

    protected override Expression VisitMember(MemberExpression node) =>
        HoldsGroup(node.Expression) && !HoldsGroup(node) ? node : base.VisitMember(node);

    protected override Expression VisitMethodCall(MethodCallExpression node) =>
        (IsLinq(node) && node.Arguments.Count <= 2 && Source(node.Arguments[0]) is { } source ? Aggregate(node, source) : null) ?? base.VisitMethodCall(node);

    private static bool IsLinq(MethodCallExpression call) =>
        call.Arguments.Count > 0 && (call.Method.DeclaringType == typeof(Enumerable) || call.Method.DeclaringType == typeof(Queryable));

    private static Expression Both(Expression? first, Expression second) => first is null ? second : Expression.AndAlso(first, second);

    private bool HoldsGroup(Expression? node) =>
        node == _item || (node is MemberExpression member && _carriers.Contains(member.Member) && HoldsGroup(member.Expression));

    // Null unless the projection passes the group on, inside an anonymous object.
    private NewExpression? Carry(Expression projection)
    {
        if (projection is not NewExpression { Members: { } members } creation || !creation.Arguments.Any(HoldsGroup))
        {
            return null;
        }

        NewExpression rewritten = creation.Update(creation.Arguments.Select(argument => HoldsGroup(argument) ? argument : Visit(argument)));
        _carriers.UnionWith([.. members.Where((_, i) => HoldsGroup(creation.Arguments[i]))]);
        return rewritten;
    }

    // Reads g, g.Where(...) and g.Select(...) as a value of the row, and the condition under which a row counts.
    private Rows? Source(Expression node) => node switch
    {
        _ when HoldsGroup(node) => node.Type == _groupingType ? new(node, element, null) : null,
        UnaryExpression { NodeType: ExpressionType.Convert, Method: null } cast when cast.Type.IsAssignableFrom(cast.Operand.Type) => Source(cast.Operand),
        MethodCallExpression call when IsLinq(call) && Source(call.Arguments[0]) is { } source => call.Method.Name switch
        {
            nameof(Queryable.AsQueryable) or nameof(Enumerable.AsEnumerable) => source,
            _ when source.MayThrow => null,
            nameof(Enumerable.Where) when Resolve(call, source) is { } condition => source with { Condition = Both(source.Condition, condition) },
            nameof(Enumerable.Select) when Resolve(call, source) is { } value && head.IsTransparent(value) =>
                source with { Value = value, MayThrow = RowUsage.Of(value, head.Schema).MayThrow },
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
        if ((argument is null && call.Arguments.Count > 1) || (source.MayThrow && (argument is not null || !Aggregates.Includes(name))))
        {
            return null;
        }

        if (Aggregates.Includes(name))
        {
            (Accumulator accumulator, Column[] columns) = Aggregates.Of(name, argument ?? source.Value, call.Type, head.Schema);
            Columns.AddRange(columns);
            Computed.AddRange(source.Condition is null ? [argument ?? source.Value] : []);
            return Read(source.Group, accumulator, call.Type, source.Condition);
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
            Read(source.Group, new CountAccumulator(), typeof(long), predicate is null ? source.Condition : Both(source.Condition, predicate));
    }

    private MethodCallExpression Read(Expression group, Accumulator accumulator, Type type, Expression? condition)
    {
        if (condition is not null)
        {
            var test = (RowFunction<bool>)RowCompiler.Compile(condition, head.Schema);
            Columns.AddRange(test.Columns);
            accumulator = Typed.Of(type).Conditional(test, accumulator);
        }

        Accumulators.Add(accumulator);
        return Expression.Call(
            Expression.Convert(group, _groupType), _groupType.GetMethod(nameof(Group<,>.Value))!.MakeGenericMethod(type), Expression.Constant(Accumulators.Count - 1));
    }

    // A projection that might throw has to run on each row, so it is pushed down only as the very value of an aggregate.
    private sealed record Rows(Expression Group, Expression Value, Expression? Condition, bool MayThrow = false);
}
