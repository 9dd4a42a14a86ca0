using System.Collections;
using System.Linq.Expressions;

namespace Grasshopper.Tests.Queries;

/// <summary>The provider as libraries use it: untyped, and with trees that no C# compiler wrote.</summary>
public sealed class ProviderTests
{
    private static Cube<Sale> Cube => Sales.Cubes.First();

    private static IQueryProvider Provider => Cube.AsQueryable().Provider;

    [Test]
    public async Task A_query_is_also_an_untyped_and_an_async_sequence()
    {
        IQueryable<Sale> online = Cube.Where(r => r.Online);
        int expected = Sales.Rows.Count(r => r.Online);
        Assert.That(((IEnumerable)Cube).GetEnumerator().MoveNext());
        Assert.That(((IEnumerable<Sale>)Provider.Execute(online.Expression)).Count(), Is.EqualTo(expected));
        Assert.That(await ((IAsyncEnumerable<Sale>)online).CountAsync(), Is.EqualTo(expected));
    }

    [Test]
    public void An_element_that_is_itself_a_query_is_returned_as_it_is() =>
        Assert.That(Cube.Select(r => Enumerable.Repeat(7, 2).AsQueryable()).First().Sum(), Is.EqualTo(14));

    [Test]
    public void A_tree_may_start_from_a_variable_that_holds_a_query_of_the_cube()
    {
        IQueryable<Sale> online = Cube.Where(r => r.Online), other = Sales.Rows.AsQueryable();
        Expression<Func<int>> own = () => online.Count(), foreign = () => other.Count(), unknown = () => Unknown(online).Count();
        Assert.That(Provider.Execute<int>(own.Body), Is.EqualTo(Sales.Rows.Count(r => r.Online)));
        Assert.That(() => Provider.Execute<int>(foreign.Body), Throws.TypeOf<NotSupportedException>().With.Message.Contains("does not start from this cube"));
        Assert.That(() => Provider.Execute<int>(unknown.Body), Throws.TypeOf<NotSupportedException>().With.Message.Contains("'Unknown'"));
    }

    [Test]
    public void A_tree_that_is_small_only_because_it_shares_nodes_is_refused()
    {
        ParameterExpression r = Expression.Parameter(typeof(Sale));
        Expression sum = Enumerable.Range(0, 40).Aggregate((Expression)Expression.Property(r, nameof(Sale.Id)), (part, _) => Expression.Add(part, part));
        Assert.That(() => Cube.Sum(Expression.Lambda<Func<Sale, int>>(sum, r)), Throws.TypeOf<CubeException>().With.Message.Contains("nodes"));
    }

    [Test]
    public void An_unknown_strategy_is_refused() => Assert.That(() => Cube.WithStrategy((ScanStrategy)9), Throws.TypeOf<ArgumentOutOfRangeException>());

    [Test]
    public void A_cube_refuses_to_be_changed_from_inside_its_own_delete_or_compaction()
    {
        Sale[] rows = [.. Sale.Generate(50)];
        using Cube<Sale> cube = Linq.Cube.Create<Sale>(Tunings.Small.Options());
        cube.AddRange(rows[..25]);
        cube.AddRange(rows[25..]);
        Func<Sale, bool> writes = row => cube.Delete(r => r.Id == row.Id) > 0;
        Assert.That(() => cube.Delete(r => writes(r)), Throws.InvalidOperationException.With.Message.Contains("its own cube"));
        Assert.That(() => cube.Compact(new Compactor(cube)), Throws.InvalidOperationException.With.Message.Contains("cannot start another"));
        Assert.That(cube, Is.EquivalentTo(rows));
    }

    private static IQueryable<Sale> Unknown(IQueryable<Sale> rows) => rows;

    private sealed class Compactor(Cube<Sale> cube) : IProgress<long>
    {
        public void Report(long value) => cube.Compact();
    }
}
