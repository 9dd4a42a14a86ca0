using System.Collections;
using System.Collections.ObjectModel;
using System.Linq.Expressions;
using System.Reflection;
using System.Runtime.CompilerServices;
using Grasshopper.Linq.Aggregation;
using Grasshopper.Linq.Querying.Expressions;
using Grasshopper.Linq.Querying.Parsing;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;
using Remotion.Linq.Parsing.ExpressionVisitors;

namespace Grasshopper.Linq.Querying.Operations;

/// <summary><c>GroupBy</c>, where only the keys and aggregates of the groups are used; <c>CountBy</c>; and <c>Distinct</c>.</summary>
internal static class GroupOperation
{
    private static readonly MethodInfo SelectMethod =
        new Func<IQueryable<int>, Expression<Func<int, int>>, IQueryable<int>>(Queryable.Select).Method.GetGenericMethodDefinition();

    public static Operation? Plan(QueryHead head) => head.Orderings.Count > 0 ? null : head.Rest switch
    {
        [{ Name: nameof(Queryable.Distinct), Arguments: [] }, .. var rest] when !RowUsage.Of(head.Element, head.Schema).NeedsRow =>
            Grouped("Distinct", head, head.Element, head.Risky, [], [], Typed.Of(head.Element.Type).Keys, rest),
        [{ Name: nameof(Queryable.CountBy), Lambda: { } key, Arguments: [_, ConstantExpression { Value: null }] }, .. var rest] when head.IsOpen =>
            Grouped("GroupBy", head, KeyOf(head, key), head.Risky, [new CountAccumulator()], [], Typed.Of(key.ReturnType).Counts, rest),
        [{ Name: nameof(Queryable.GroupBy), Lambda: { } key } groupBy, .. var rest] when head.IsOpen && groupBy.Arguments.All(argument => argument is LambdaExpression) =>
            PlanGroupBy(head, groupBy, key, rest),
        _ => null,
    };

    private static Operation? PlanGroupBy(QueryHead head, Operator groupBy, LambdaExpression key, Operator[] rest)
    {
        LambdaExpression? elementSelector = groupBy.Arguments is [_, LambdaExpression { Parameters.Count: 1 } second, ..] ? second : null;
        Expression element = elementSelector is null ? head.Element : head.Resolve(elementSelector);
        Type elementType = elementSelector?.ReturnType ?? key.Parameters[0].Type;
        if (groupBy.Arguments[^1] is LambdaExpression { Parameters: [var keyParameter, var rows] } result)
        {
            // GroupBy(key, (k, rows) => ...) is GroupBy(key).Select(g => ...).
            ParameterExpression group = Expression.Parameter(typeof(IGrouping<,>).MakeGenericType(key.ReturnType, elementType));
            Expression body = ReplacingExpressionVisitor.Replace(keyParameter, Expression.Property(group, nameof(IGrouping<,>.Key)), result.Body);
            body = ReplacingExpressionVisitor.Replace(rows, Expression.Convert(group, rows.Type), body);
            LambdaExpression selector = Expression.Lambda(Expression.GetFuncType(group.Type, result.ReturnType), body, group);
            rest = [new(groupBy.Call, SelectMethod.MakeGenericMethod(group.Type, result.ReturnType), [selector]), .. rest];
        }

        GroupRewriter rewriter = new(head, element, key.ReturnType, elementType);
        if (!head.IsTransparent(element) || rewriter.Rewrite(rest) is not { } remainder)
        {
            return null;
        }

        RiskyValues risky = head.Risky.With(element, head.Schema).Except(rewriter.Computed);
        return Grouped("GroupBy", head, KeyOf(head, key), risky, [.. rewriter.Accumulators], rewriter.Columns, Groups, remainder);

        IEnumerable Groups(GroupSink sink) => Typed.Of(key.ReturnType).Groups(sink, Typed.Of(elementType), rewriter.KeepsGroups);
    }

    private static Expression KeyOf(QueryHead head, LambdaExpression key) =>
        head.Resolve(key) is var body && body.Type == key.ReturnType ? body : Expression.Convert(body, key.ReturnType);

    private static Operation Grouped(
        string name, QueryHead head, Expression key, RiskyValues risky, Accumulator[] accumulators, List<Column> columns,
        Func<GroupSink, IEnumerable> results, Operator[] remainder)
    {
        if (risky.Except([key]) is { IsEmpty: false } unused)
        {
            (Accumulator computer, Column[] read) = Aggregates.Count(unused, head.Schema);
            accumulators = [.. accumulators, computer];
            columns.AddRange(read);
        }

        GroupSink sink = new(GrouperOf(key, head.Schema, columns), accumulators);
        return Operation.Into(sink, name, columns, () => results(sink.Finish()), remainder) with { IsSpeculative = true };
    }

    private static Grouper GrouperOf(Expression key, RowSchema schema, List<Column> columns)
    {
        RowFunction function = RowCompiler.Compile(key, schema);
        columns.AddRange(function.Columns);
        IReadOnlyList<Expression> parts = PartsOf(key) is { } all && all.All(IsValue) && RowUsage.Of(key, schema).IsPure ? all : [];
        return Typed.Of(key.Type).Grouper(function, [.. parts.Select(part => GrouperOf(part, schema, columns))]);
    }

    private static bool IsValue(Expression part) => ColumnTypes.Find(part.Type) is not null || PartsOf(part)?.All(IsValue) == true;

    // Anonymous types and tuples are equal exactly when their parts are.
    private static ReadOnlyCollection<Expression>? PartsOf(Expression key) => key switch
    {
        NewExpression creation when IsTuple(key.Type) || (creation.Members is not null && key.Type.Name.StartsWith("<>f__AnonymousType", StringComparison.Ordinal)) =>
            creation.Arguments,
        MethodCallExpression { Method.Name: nameof(Tuple.Create) } call when call.Method.DeclaringType == typeof(Tuple) || call.Method.DeclaringType == typeof(ValueTuple) =>
            call.Arguments,
        _ => null,
    };

    private static bool IsTuple(Type type) => type.Assembly == typeof(Tuple).Assembly && typeof(ITuple).IsAssignableFrom(type);
}
