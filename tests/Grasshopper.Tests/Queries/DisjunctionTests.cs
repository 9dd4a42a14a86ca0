using System.Linq.Expressions;

namespace Grasshopper.Tests.Queries;

public sealed class DisjunctionTests
{
    private static readonly ParameterExpression Row = Expression.Parameter(typeof(Sale), "r");

    [Test]
    public void Alternatives_within_one_dimension_hop()
    {
        Sales.Filter(r => r.Product == 3 || r.Product == 30).Hops();
        Sales.Filter(r => r.Product < 2 || (r.Product > 20 && r.Product <= 22) | r.Product == 21).Hops();
        Sales.Filter(r => r.Rating == null || r.Rating > 4).Hops();
    }

    [Test]
    public void Alternatives_across_dimensions_hop_and_give_each_row_once()
    {
        Sales.Filter(r => r.Product == 3 || r.City == "Oslo").Hops();
        Sales.Filter(r => (r.Product < 9 && r.Online) || (r.Product < 5 && r.City == "Oslo") || r.Day == Sale.Start).Hops();
        Sales.Filter(r => !(r.Product != 3 && r.City != "Oslo")).Hops();
        Sales.Check(q => q.Where(r => r.Product < 9 || r.Online).Sum(r => r.Price)).Hops();
    }

    [Test]
    public void An_alternative_hops_if_each_branch_has_a_term_that_does() =>
        Sales.Filter(r => (r.Product == 3 && r.Total > 50) || (r.City == "Oslo" && r.Quantity == 1)).CanHop().Scans(0.9);

    [Test]
    public void A_filter_with_too_many_combinations_hops_on_a_wider_one()
    {
        // Multiplied out, these 40 factors would have 2^40 branches.
        Expression factors = Enumerable.Range(0, 40)
            .Select(i => Term(r => r.Product != i || r.Day > Sale.Start.AddDays(i)))
            .Aggregate(Term(r => r.City == "Oslo"), Expression.AndAlso);
        Sales.Filter(Predicate(factors)).CanHop().Scans(0.7);

        Expression branches = Enumerable.Range(0, 300)
            .Select(i => Term(r => r.Product == i % 5 && r.Day == Sale.Start.AddDays(i / 5)))
            .Aggregate(Expression.OrElse);
        Sales.Filter(Predicate(branches)).CanHop().Scans(0.7);
    }

    [TestCase(true, "Product")]
    [TestCase(false, "Product,Id")]
    [TestCase(true, "Sum")]
    public void Ten_thousand_alternatives_work(bool leftDeep, string members)
    {
        string[] names = members.Split(',');
        Expression body = Enumerable.Range(0, 10_000)
            .Select(i => Equal(names[i % names.Length], 8 - i))
            .Aggregate((tree, term) => leftDeep ? Expression.OrElse(tree, term) : Expression.OrElse(term, tree));
        int expected = Sales.Rows.Count(r => members switch
        {
            "Product" => r.Product <= 8,
            "Product,Id" => r.Product is 0 or 2 or 4 or 6 or 8 || r.Id is 1 or 3 or 5 or 7,
            _ => r.Quantity + r.Product <= 8,
        });

        foreach (Cube<Sale> cube in Sales.Cubes)
        {
            Assert.That(OnSmallStack(() => cube.Count(Predicate(body))).ToString(), Is.EqualTo(expected.ToString()));
            Assert.That(cube.Where(Predicate(body)).Explain().CanHop, Is.EqualTo(members == "Product"));
        }
    }

    [Test]
    public void A_tree_that_is_too_deep_is_refused_without_overflowing_the_stack([Values("sum", "not", "mixed", "operators")] string kind)
    {
        IEnumerable<int> levels = Enumerable.Range(0, 100_000);
        Cube<Sale> cube = Sales.Cubes.First();
        Expression product = Expression.Property(Row, "Product"), online = Expression.Property(Row, "Online");
        Expression<Func<Sale, bool>> isOnline = Predicate(online);
        IQueryable<Sale> query = kind switch
        {
            "sum" => cube.Where(Predicate(Expression.Equal(levels.Aggregate(product, (tree, _) => Expression.Add(tree, product)), product))),
            "not" => cube.Where(Predicate(levels.Aggregate(online, (tree, _) => Expression.Not(tree)))),
            "mixed" => cube.Where(Predicate(levels.Aggregate(online, (tree, i) => i % 2 == 0 ? Expression.OrElse(tree, online) : Expression.AndAlso(tree, online)))),
            _ => levels.Aggregate(cube.AsQueryable(), (source, _) => source.Where(isOnline)),
        };

        Assert.That(OnSmallStack(() => query.Count()).Error, Is.InstanceOf<CubeException>().With.Message.Contains(kind == "operators" ? "1000 operators" : "levels of nesting"));
        Assert.That(OnSmallStack(() => query.Explain()).Error, Is.InstanceOf<CubeException>());
    }

    private static Expression Term(Expression<Func<Sale, bool>> term) => Syntax.Inline(term, Row);

    private static Expression Equal(string member, int value) =>
        Expression.Equal(member == "Sum" ? Expression.Add(Read("Quantity"), Read("Product")) : Read(member), Expression.Constant(value));

    private static Expression Read(string member) => Expression.Property(Row, member);

    private static Expression<Func<Sale, bool>> Predicate(Expression body) => Expression.Lambda<Func<Sale, bool>>(body, Row);

    // Threads on macOS get 512 KB, a sixteenth of what they get on Linux.
    private static Outcome OnSmallStack(Func<object> query)
    {
        Outcome outcome = null;
        var thread = new Thread(() => outcome = Outcome.Of(query), 512 * 1024);
        thread.Start();
        thread.Join();
        return outcome;
    }
}
