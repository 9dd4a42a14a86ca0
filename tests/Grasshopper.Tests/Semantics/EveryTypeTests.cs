using System.Linq.Expressions;
using System.Runtime.CompilerServices;

namespace Grasshopper.Tests.Semantics;

/// <summary>
/// The faults that any column type can have, on its edge values: nulls, NaNs, signs, limits, neighbours, and equal values
/// with different bits. One tree serves all the values, so a captured variable also changes and turns null between runs.
/// </summary>
[TestFixtureSource(typeof(EveryType))]
public sealed class EveryTypeTests<T> : IDisposable
{
    private static readonly T[] Values = EdgeValues.Of<T>();
    private static readonly ParameterExpression Row = Expression.Parameter(typeof(Probe<T>), "r");

    // One value is left out of the rows, so that some constants fall between the stored ones.
    private readonly QueryAsserter<Probe<T>> _rows = Probe.Of(Values.Where((_, i) => i != 4).ToArray());

    [Test]
    public void Comparisons_and_their_negations([Values("X", "M")] string column)
    {
        var constant = new StrongBox<T>();
        Expression read = Expression.Property(Row, column), captured = Syntax.Captured(constant);
        foreach (ExpressionType op in Syntax.Comparisons(typeof(T)))
        {
            ForEachValue(Syntax.Binary(op, read, captured), value => constant.Value = value, column);
            ForEachValue(Expression.Not(Syntax.Binary(op, captured, read)), value => constant.Value = value, column);
        }
    }

    [Test]
    public void Contains_and_Equals_go_by_Equals_and_not_by_the_operator([Values("X", "M")] string column)
    {
        T[] array = [], none = [];
        List<T> list = [];
        T constant = default;
        void Choose(T value) => (constant, array, list) = (value, [value, Values[^1]], [Values[1], value]);

        ForEachValue(On(column, x => array.Contains(x)), Choose, column);
        ForEachValue(On(column, x => !list.Contains(x)), Choose, column);
        ForEachValue(On(column, x => Equals(x, constant)), Choose, column, mayCheckRows: column == "M");
        _rows.Filter(Predicate(On(column, x => none.Contains(x)))).Scans(0);
    }

    [Test]
    public void Equal_values_make_one_group([Values("X", "M")] string column)
    {
        Expression<Func<Probe<T>, T>> key = Selector(column);
        _rows.CheckUnordered(Bind(q => q.GroupBy(key).Select(g => new { g.Key, N = g.Count(), Sum = g.Sum(r => r.Id) }), key)).PushesDown("GroupBy");
        _rows.CheckUnordered(Bind(q => q.Select(key).Distinct(), key)).PushesDown("Distinct");
    }

    [Test]
    public void Order_is_the_default_comparers([Values("X", "M")] string column)
    {
        Expression<Func<Probe<T>, T>> key = Selector(column);
        _rows.Check(Bind(q => q.OrderBy(key).ThenBy(r => r.Id).Take(25), key)).PushesDown("Top");
        _rows.Check(Bind(q => q.OrderByDescending(key).ThenBy(r => r.Id).Skip(9).Take(25), key)).PushesDown("Top");
        _rows.Check(Bind(q => Comparer<T>.Default.Compare(q.Min(key), q.AsEnumerable().Min(r => r.X)), key));
        _rows.Check(Bind(q => Comparer<T>.Default.Compare(q.Max(key), q.AsEnumerable().Max(r => r.X)), key));
        _rows.Check(Bind(q => q.MinBy(key), key));
        _rows.Check(Bind(q => q.MaxBy(key), key));
    }

    [Test]
    public void Extremes_of_no_rows_and_of_nulls_only()
    {
        _rows.Check(q => q.Where(r => r.Other > 9).Min(r => r.X));
        _rows.Check(q => q.Where(r => r.Id < 0).Max(r => r.M));
        _rows.Check(q => q.Where(r => Equals(r.X, null)).Min(r => r.M));
        _rows.Check(q => q.Where(r => Equals(r.M, null)).Max(r => r.X));
    }

    public void Dispose() => _rows.Dispose();

    private static Expression<Func<Probe<T>, T>> Selector(string column) => Expression.Lambda<Func<Probe<T>, T>>(Expression.Property(Row, column), Row);

    private static Expression On(string column, Expression<Func<T, bool>> test) => Syntax.Inline(test, Expression.Property(Row, column));

    private static Expression<Func<Probe<T>, bool>> Predicate(Expression body) => Expression.Lambda<Func<Probe<T>, bool>>(body, Row);

    // Puts the key into the tree itself, as if it had been written there.
    private static Expression<Func<IQueryable<Probe<T>>, TResult>> Bind<TResult>(Expression<Func<IQueryable<Probe<T>>, TResult>> query, LambdaExpression key) =>
        query.Update(Syntax.Rewrite(query.Body, node => node is MemberExpression { Member.Name: nameof(key) } ? Expression.Quote(key) : null), query.Parameters);

    private void ForEachValue(Expression body, Action<T> choose, string column, bool mayCheckRows = false)
    {
        Expression<Func<Probe<T>, bool>> predicate = Predicate(body);
        Func<Probe<T>, bool> compiled = predicate.Compile();
        foreach (T value in Values)
        {
            choose(value);
            _rows.CheckMatches(predicate, compiled);
        }

        QueryPlan plan = _rows.Cubes.First().Where(predicate).Explain();
        Assert.That((plan.CanHop, mayCheckRows || plan.RowChecks.Count == 0), Is.EqualTo((column == "X", true)), plan.ToString);
    }
}
