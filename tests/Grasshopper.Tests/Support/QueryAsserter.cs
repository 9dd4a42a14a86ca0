using System.Linq.Expressions;
using Grasshopper.Linq.Format;

namespace Grasshopper.Tests.Support;

/// <summary>A test row. Its <see cref="Id"/> is its place among the rows loaded.</summary>
public interface INumbered
{
    int Id { get; }
}

/// <summary>
/// Holds the same rows in both stores and runs each query on all of them and on LINQ to Objects. Each cube has a clean
/// segment, a segment with deleted rows, and a tail.
/// </summary>
internal sealed class QueryAsserter<T> : IDisposable
    where T : INumbered
{
    private readonly List<(TestCube<T> Store, T[] Order)> _cubes = [];

    public QueryAsserter(IEnumerable<T> rows, params Tuning[] tunings)
    {
        Rows = [.. rows];
        foreach (Tuning tuning in tunings is [] ? [Tunings.Small] : tunings)
        {
            Load(Store.Memory, tuning);
            Load(Store.Faster, tuning);
        }
    }

    public T[] Rows { get; }

    public IEnumerable<Cube<T>> Cubes => _cubes.Select(cube => cube.Store.Cube);

    /// <summary>
    /// The answer must be exactly LINQ's. Any order of the rows would do, and the one tried is that in which the cube lists them.
    /// </summary>
    public CheckedQuery<T, TResult> Check<TResult>(Expression<Func<IQueryable<T>, TResult>> query) => Compare(query, outcome => outcome.ToString());

    /// <summary>The answer must be LINQ's but for its order, and for which of several equal values it shows.</summary>
    public CheckedQuery<T, TResult> CheckUnordered<TResult>(Expression<Func<IQueryable<T>, TResult>> query) =>
        Compare(query, outcome => outcome.ToUnorderedString());

    /// <summary>Checks a filter and its negation, under each strategy.</summary>
    public CheckedQuery<T, IQueryable<T>> Filter(Expression<Func<T, bool>> predicate)
    {
        Func<T, bool> compiled = predicate.Compile();
        foreach (ScanStrategy strategy in Enum.GetValues<ScanStrategy>())
        {
            CheckMatches(predicate, compiled, strategy);
        }

        CheckMatches(Syntax.Not(predicate), row => !compiled(row));
        ParameterExpression source = Expression.Parameter(typeof(IQueryable<T>), "q");
        Expression where = Expression.Call(typeof(Queryable), nameof(Queryable.Where), [typeof(T)], source, predicate);
        return new(Cubes, Expression.Lambda<Func<IQueryable<T>, IQueryable<T>>>(where, source), null);
    }

    /// <summary>Checks which rows match, with no compilation, for tests that try many values.</summary>
    public void CheckMatches(Expression<Func<T, bool>> predicate, Func<T, bool> compiled, ScanStrategy strategy = ScanStrategy.Grasshopper)
    {
        var expected = Outcome.Of(() => Rows.Where(compiled).Select(row => row.Id).Order());
        foreach ((TestCube<T> store, _) in _cubes)
        {
            var actual = Outcome.Of(() => store.Cube.WithStrategy(strategy).Where(predicate).AsEnumerable().Select(row => row.Id).Order());
            if (actual.Error?.GetType() != expected.Error?.GetType() || actual.Items?.SequenceEqual(expected.Items) == false)
            {
                Assert.That(actual.ToString(), Is.EqualTo(expected.ToString()), $"{Syntax.Show(predicate)}\n{strategy} on {store}\n{actual.Error}");
            }
        }
    }

    public void Dispose() => _cubes.ForEach(cube => cube.Store.Dispose());

    private CheckedQuery<T, TResult> Compare<TResult>(Expression<Func<IQueryable<T>, TResult>> query, Func<Outcome, string> describe)
    {
        Func<IQueryable<T>, TResult> run = query.Compile();
        Outcome expected = null;
        foreach ((TestCube<T> store, T[] order) in _cubes)
        {
            expected = Outcome.Of(() => run(order.AsQueryable()));
            var actual = Outcome.Of(() => run(store.Cube));
            Assert.That(describe(actual), Is.EqualTo(describe(expected)), () => $"{Syntax.Show(query)}\non {store}\n{actual.Error}");
        }

        return new(Cubes, query, expected);
    }

    private void Load(Store kind, Tuning tuning)
    {
        var store = new TestCube<T>(kind, tuning.Options());
        int first = Rows.Length * 3 / 4, tail = Math.Max(first, Rows.Length - 3);
        T[] doomed = [.. Rows[..first].Where(row => row.Id % 16 == 1)];
        store.Cube.AddRange(Rows[first..tail].Concat(doomed));
        Assert.That(store.Cube.Delete(row => row.Id < first), Is.EqualTo(doomed.Length));
        store.Cube.AddRange(Rows[..first]);
        store.Cube.AddRange(Rows[tail..]);
        store.Reopen();

        T[] order = [.. store.Cube];
        _cubes.Add((store, order));
        Assert.That(Text.Exact(order.OrderBy(row => row.Id)), Is.EqualTo(Text.Exact(Rows)), $"The rows that came back from {store}");
    }
}
