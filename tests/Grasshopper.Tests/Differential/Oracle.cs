using System.Linq.Expressions;
using System.Runtime.CompilerServices;

namespace Grasshopper.Tests.Differential;

/// <summary>
/// Accepts an outcome only if it finds an order of the rows for which LINQ to Objects gives exactly that outcome. The other
/// allowances are those of <see cref="Total"/>, and that rows which a filter or a limit rules out need not raise their exceptions.
/// </summary>
internal sealed class Oracle<T>(RandomQuery query)
{
    private readonly Func<IEnumerable<T>, object> _linq = ObjectsRewriter.Compile<T>(query, withTotals: true);
    private readonly Lazy<Func<IEnumerable<T>, object>> _plainLinq = new(() => ObjectsRewriter.Compile<T>(query, withTotals: false));
    private readonly Dictionary<Expression, Func<T, object>> _compiled = [];

    public Outcome Run(IEnumerable<T> rows) => Outcome.Of(() => _linq(Iterate(rows)));

    /// <param name="actual">What the cube gave.</param>
    /// <param name="rows">The rows, in the order to try first.</param>
    public bool Accepts(Outcome actual, T[] rows)
    {
        // LINQ has short cuts for arrays, on which it runs fewer lambdas, and its sums overflow by their running totals.
        return Orders(actual, rows).Select(Run).Concat(Orders(actual, rows).Select(order => Outcome.Of(() => _plainLinq.Value(order.ToArray()))))
            .Any(expected => expected.Error?.GetType() == actual.Error?.GetType() && Allows(expected.Value, actual.Value));
    }

    private static IEnumerable<T> Iterate(IEnumerable<T> rows)
    {
        foreach (T row in rows)
        {
            yield return row;
        }
    }

    private static bool Allows(object expected, object actual) => (expected, actual) switch
    {
        (Total total, _) => total.Allows(actual),
        (null, _) or (_, null) => expected == actual,
        _ when expected.GetType() != actual.GetType() => false,
        (List<object> left, List<object> right) => left.Count == right.Count && left.Zip(right).All(pair => Allows(pair.First, pair.Second)),
        _ when expected.GetType().IsDefined(typeof(CompilerGeneratedAttribute), false) =>
            expected.GetType().GetProperties().All(member => Allows(member.GetValue(expected), member.GetValue(actual))),
        _ => Text.Exact(expected) == Text.Exact(actual),
    };

    private IEnumerable<IEnumerable<T>> Orders(Outcome actual, T[] rows)
    {
        yield return rows;

        T[] kept = [.. rows.Where(row => Decide(query.Filter.Body, row) != false)];
        yield return query.Key is null || actual.Items is null ? kept : LeadersFirst(actual.Items, kept);

        if (query.Ranking is not null)
        {
            yield return kept = WithinReach(query.Ranking, kept);
        }

        // One row decides which exception comes first, and which of several candidates First, Last, Min or MinBy picks.
        foreach (T[] some in new[] { kept, rows })
        {
            for (int i = 0; i < some.Length; i++)
            {
                yield return [some[i], .. some[..i], .. some[(i + 1)..]];
                yield return [.. some[..i], .. some[(i + 1)..], some[i]];
            }
        }
    }

    // Drops the rows that rank no better than the last one needed, but for those that fill the answer.
    private T[] WithinReach(Ranking ranking, T[] rows)
    {
        long needed = ranking.Needed(query.Tree);
        (T Row, Outcome Key, int Place)[] keyed = [.. rows.Select((row, place) => (row, Evaluate(ranking.Key, row), place))];
        (T Row, Outcome Key, int Place)[] best = [.. keyed.Where(entry => entry.Key.Error is null && Evaluate(query.Filter.Body, entry.Row).Value is true)
            .OrderBy(entry => entry.Key.Value, Comparer<object>.Create(ranking.Compare)).Take((int)Math.Min(needed, rows.Length))];
        return needed == 0 || best.Length < needed ? rows : [.. keyed
            .Where(entry => entry.Key.Error is not null || ranking.Compare(entry.Key.Value, best[^1].Key.Value) < (ranking.HasTieBreaker ? 1 : 0) || best.Contains(entry))
            .Select(entry => entry.Row)];
    }

    // Groups come in the order of their first rows, and those rows name them.
    private IEnumerable<T> LeadersFirst(List<object> groups, T[] rows)
    {
        Dictionary<string, int> places = [];
        foreach (object group in groups)
        {
            places.TryAdd(Text.Exact(query.KeyOfItem(group)), places.Count);
        }

        return [.. rows.OrderBy(row => Evaluate(query.Key.Body, row) is { Error: null } key ? places.GetValueOrDefault(Text.Exact(key.Value), int.MaxValue) : int.MaxValue)];
    }

    // Logic with three values, in which a term that throws is unknown. Only a row that is false here can be skipped.
    private bool? Decide(Expression term, T row) => Evaluate(term, row).Value as bool? ?? term switch
    {
        BinaryExpression { NodeType: ExpressionType.AndAlso or ExpressionType.And } both => Decide(both.Left, row) & Decide(both.Right, row),
        BinaryExpression { NodeType: ExpressionType.OrElse or ExpressionType.Or } either => Decide(either.Left, row) | Decide(either.Right, row),
        UnaryExpression { NodeType: ExpressionType.Not } not => !Decide(not.Operand, row),
        ConditionalExpression choice when Decide(choice.Test, row) is { } test => Decide(test ? choice.IfTrue : choice.IfFalse, row),
        _ => null,
    };

    private Outcome Evaluate(Expression code, T row)
    {
        if (!_compiled.TryGetValue(code, out Func<T, object> function))
        {
            _compiled[code] = function = Expression.Lambda<Func<T, object>>(Expression.Convert(code, typeof(object)), query.Filter.Parameters).Compile();
        }

        return Outcome.Of(() => function(row));
    }
}
