using System.Linq.Expressions;
using Microsoft.AspNetCore.OData.Query.Wrapper;
using Microsoft.OData;

namespace Dashboard.OData;

/// <summary>
/// OData groups by a wrapper object, which would have to be built and hashed for every row. This groups by a tuple of the same
/// members, which the cube reads from its columns, and builds the wrapper once for each group. It also limits the groups.
/// </summary>
internal sealed class GroupRewriter : ExpressionVisitor
{
    public const int MaxGroups = 100_000;

    protected override Expression VisitMethodCall(MethodCallExpression node)
    {
        if (node is not { Method.Name: nameof(Queryable.Select), Arguments: [MethodCallExpression groupBy, UnaryExpression { Operand: LambdaExpression result }] }
            || groupBy is not { Method.Name: nameof(Queryable.GroupBy), Arguments: [var source, UnaryExpression { Operand: LambdaExpression key }] }
            || !key.ReturnType.IsSubclassOf(typeof(DynamicTypeWrapper)))
        {
            return base.VisitMethodCall(node);
        }

        List<Expression> parts = [.. PartsOf(key.Body)];
        Expression tuple = parts.Count == 0 ? Expression.Constant(0) : parts.Aggregate(Pair);
        Type row = key.Parameters[0].Type;
        ParameterExpression group = Expression.Parameter(typeof(IGrouping<,>).MakeGenericType(tuple.Type, row), "g");

        // Pairs nest to the left, as in ((a, b), c), so the parts come out from the last.
        Dictionary<Expression, Expression> reads = [];
        Expression rest = Expression.Property(group, nameof(IGrouping<,>.Key));
        for (int i = parts.Count - 1; i >= 0; i--)
        {
            (reads[parts[i]], rest) = i == 0 ? (rest, rest) : (Expression.Field(rest, "Item2"), Expression.Field(rest, "Item1"));
        }

        Expression wrapper = new Replacer(reads.GetValueOrDefault).Visit(key.Body)!;
        Expression body = new Replacer(part => part == result.Parameters[0] ? group
            : part is MemberExpression { Member.Name: nameof(IGrouping<,>.Key) } read && read.Expression == result.Parameters[0] ? wrapper
            : null).Visit(result.Body)!;

        Expression groups = Call(nameof(Queryable.GroupBy), [row, tuple.Type], Visit(source), Expression.Lambda(tuple, key.Parameters));
        groups = Call(nameof(Queryable.Where), [group.Type], groups, Expression.Lambda(Expression.Call(Expression.Constant(new Tally()), nameof(Tally.Admit), null), group));
        return Call(nameof(Queryable.Select), [group.Type, result.ReturnType], groups, Expression.Lambda(body, group));
    }

    // A wrapper holds a linked list of names and boxed values.
    private static IEnumerable<Expression> PartsOf(Expression wrapper) =>
        from binding in (wrapper as MemberInitExpression)?.Bindings.OfType<MemberAssignment>() ?? []
        from part in binding.Member.Name == "Value" ? [Unboxed(binding.Expression)] : PartsOf(binding.Expression)
        select part;

    private static Expression Unboxed(Expression value) => value is UnaryExpression { NodeType: ExpressionType.Convert } box && box.Type == typeof(object) ? box.Operand : value;

    private static Expression Pair(Expression first, Expression second) =>
        Expression.Call(typeof(ValueTuple), nameof(ValueTuple.Create), [first.Type, second.Type], first, second);

    private static MethodCallExpression Call(string name, Type[] types, Expression source, LambdaExpression lambda) =>
        Expression.Call(typeof(Queryable), name, types, source, Expression.Quote(lambda));

    private sealed class Replacer(Func<Expression, Expression?> replace) : ExpressionVisitor
    {
        public override Expression? Visit(Expression? node) => node is null ? null : replace(node) ?? base.Visit(node);
    }

    private sealed class Tally
    {
        private int _groups;

        public bool Admit() => ++_groups <= MaxGroups ? true : throw new ODataException($"The query makes more than {MaxGroups} groups. Group by fewer members, or filter first.");
    }
}
