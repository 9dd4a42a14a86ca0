using System.Collections.Frozen;
using System.Collections.Immutable;
using System.Linq.Expressions;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Linq.Querying.Filters;

/// <summary>Recognizes <c>Contains</c>, and reads the members of collections that are known to use default equality.</summary>
internal static class Membership
{
    /// <summary>The collection and the item of a call to <c>Contains</c> without a comparer.</summary>
    public static (Expression Collection, Expression Item)? Parts(MethodCallExpression call) => call switch
    {
        { Method.Name: not nameof(Enumerable.Contains) } => null,
        { Object: { } collection, Arguments: [var item] } when call.Method.GetParameters()[0].ParameterType == item.Type => (collection, item),
        { Object: null, Arguments: [_, _] or [_, _, ConstantExpression { Value: null }] }
            when call.Method.IsGenericMethod && (call.Method.DeclaringType == typeof(Enumerable) || call.Method.DeclaringType == typeof(MemoryExtensions))
                && call.Method.GetGenericArguments()[0] == call.Arguments[1].Type
                && (call.Arguments.Count == 2 || call.Method.DeclaringType == typeof(MemoryExtensions))
                && BehindSpan(call.Arguments[0]) is { Type.IsByRefLike: false } collection => (collection, call.Arguments[1]),
        _ => null,
    };

    /// <summary>A copy of the members, or null if only the collection itself can say what it contains.</summary>
    public static Array? Values(object? collection, Type itemType) => ColumnTypes.Find(itemType)?.Accept(new Reader(collection));

    // C# 14 binds an array's Contains to the span method, behind an implicit conversion.
    private static Expression BehindSpan(Expression node) => node switch
    {
        MethodCallExpression { Method.Name: "op_Implicit", Type.IsByRefLike: true, Arguments: [var array] } => BehindSpan(array),
        UnaryExpression { NodeType: ExpressionType.Convert, Type.IsByRefLike: true } cast => BehindSpan(cast.Operand),
        _ => node,
    };

    private sealed class Reader(object? collection) : IColumnTypeVisitor<Array?>
    {
        public Array? Visit<T>(ColumnType<T> type) => collection switch
        {
            T[] array when array.GetType() == typeof(T[]) => (T[])array.Clone(),
            List<T> list when list.GetType() == typeof(List<T>) => list.ToArray(),
            HashSet<T> set when set.GetType() == typeof(HashSet<T>) && IsDefault(set.Comparer) => set.ToArray(),
            FrozenSet<T> set when IsDefault(set.Comparer) => set.ToArray(),
            ImmutableHashSet<T> set when IsDefault(set.KeyComparer) => set.ToArray(),
            SortedSet<T> set when set.GetType() == typeof(SortedSet<T>) && type.SortsLikeLinq && ReferenceEquals(set.Comparer, Comparer<T>.Default) => set.ToArray(),
            ImmutableArray<T> { IsDefault: false } or ImmutableList<T> => ((IEnumerable<T>)collection).ToArray(),

            // What a collection expression makes for a read-only interface: a wrapper of an array or a list.
            IList<T> list when list.GetType().Name.StartsWith("<>z__ReadOnly", StringComparison.Ordinal) => list.ToArray(),
            _ => null,
        };

        private static bool IsDefault<T>(IEqualityComparer<T> comparer) =>
            ReferenceEquals(comparer, EqualityComparer<T>.Default) || ReferenceEquals(comparer, StringComparer.Ordinal);
    }
}
