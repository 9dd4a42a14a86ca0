using System.Linq.Expressions;

namespace Grasshopper.Tests.Queries;

/// <summary>Which filters hop, which are vectorized, and which run per row.</summary>
public sealed class FilterTests
{
    private static readonly DateOnly March = new(2024, 3, 1);

    private static IEnumerable<Expression<Func<Sale, bool>>> Hopping() =>
    [
        r => r.Product == 7,
        r => 7 == r.Product,
        r => r.Product < 7,
        r => 7 >= r.Product,
        r => r.Day >= March && r.Day <= March.AddDays(6),
        r => r.City == "Oslo" && r.Day > March && r.Product <= 20,
        r => r.City == "Oslo" & r.Online,
        r => r.Online != true,
        r => r.City != null && r.City != "Lima" && r.City != "Oslo" && r.City != "Bergen",
        r => !(r.Product > 7),
        r => !(r.Product > 7 || r.Online),
        r => r.City == null,
        r => r.Rating == null,
        r => !r.Rating.HasValue,
        r => r.Rating.HasValue && r.Rating.Value > 4,
        r => r.Online,
        r => !r.Online,
        r => r.Product.Equals(7),
        r => r.Day.Equals(March),
        r => "Oslo".Equals(r.City),
        r => string.Equals(r.City, "OSLO", StringComparison.OrdinalIgnoreCase),
        r => Equals(r.Product, 7),
        r => r.Product.CompareTo(7) < 0,
        r => 0 <= March.CompareTo(r.Day),
        r => string.CompareOrdinal(r.City, "M") < 0,
        r => r.Product == 7L,
        r => r.Product < 7.5,
        r => r.Product <= 7.5m,
        r => r.Product == (int?)7,
        r => r.Rating > 4,
        r => checked((long)r.Product < 7),
        r => checked((byte)r.Product == 7),
    ];

    private static IEnumerable<Expression<Func<Sale, bool>>> OnMeasures() =>
    [
        r => r.Quantity == 3,
        r => 3 < r.Quantity,
        r => r.Price >= 10m && r.Price < 20.005m,
        r => r.Weight != 0.25,
        r => r.Points == null,
        r => !(r.Points > 500),
        r => r.Quantity < 2 || r.Weight > 90,
        r => r.Note == "note 1",
        r => r.Product == 3 || r.Quantity == 3,
    ];

    private static IEnumerable<Expression<Func<Sale, bool>>> PerRow() =>
    [
        r => r.Total > 100,
        r => r.Product == r.Quantity,
        r => r.Product == r.Day.Day,
        r => IsCheap(r),
        r => r.Product == 3 || r.Total > 100,
        r => r.Online ? r.Product == 1 : r.Product == 2,
    ];

    [TestCaseSource(nameof(Hopping))]
    public void A_filter_on_dimensions_hops(Expression<Func<Sale, bool>> predicate) => Sales.Filter(predicate).Hops().Leaves();

    [TestCaseSource(nameof(OnMeasures))]
    public void A_comparison_on_a_measure_is_vectorized(Expression<Func<Sale, bool>> predicate) => Sales.Filter(predicate).CannotHop().IsVectorized();

    [TestCaseSource(nameof(PerRow))]
    public void Any_other_filter_runs_per_row(Expression<Func<Sale, bool>> predicate) => Sales.Filter(predicate).CannotHop().ChecksRows();

    [Test]
    public void A_comparison_on_a_measure_skips_blocks_by_their_bounds()
    {
        Sales.Filter(r => r.Price > 99.5m).CannotHop().Scans(0.2);
        Sales.Filter(r => r.Quantity > 9).Scans(0);
    }

    [Test]
    public void One_term_that_hops_is_enough() =>
        Sales.Filter(r => r.Total > 100 && r.Quantity < 8 && r.City == "Oslo").CanHop().ChecksRows().Scans(0.6);

    [Test]
    public void Chained_filters_all_hop()
    {
        Sales.Check(q => q.Where(r => r.City == "Oslo").Where(r => r.Day < March).Where(r => r.Online)).Hops().Scans(0.3).Leaves();
        Sales.Check(q => q.OrderBy(r => r.Id).AsQueryable().Where(r => r.City == "Oslo")).Hops();
    }

    [Test]
    public void The_predicate_of_a_terminal_hops()
    {
        Sales.Check(q => q.Count(r => r.Product == 7)).Hops().PushesDown("Count");
        Sales.Check(q => q.LongCount(r => r.Product == 7)).Hops().PushesDown("Count");
        Sales.Check(q => q.Any(r => r.Product == 7)).Hops().PushesDown("Any");
        Sales.Check(q => q.All(r => r.Product != 7)).Hops().PushesDown("Any");
        Sales.Check(q => q.All(r => r.Product < 40)).Hops().Scans(0);
        Sales.Check(q => q.First(r => r.Product == 7)).Hops();
        Sales.Check(q => q.FirstOrDefault(r => r.Product == 99)).Hops();
        Sales.Check(q => q.Last(r => r.Product == 7)).Hops();
        Sales.Check(q => q.LastOrDefault(r => r.Product == 7, null)).Hops();
        Sales.Check(q => q.Single(r => r.Product == 7)).CanHop().Throws<InvalidOperationException>();
        Sales.Check(q => q.SingleOrDefault(r => r.Product == 99)).Hops();
    }

    [Test]
    public void An_optional_filter_hops_when_it_is_given([Values("Oslo", null)] string city, [Values(7, null)] int? product)
    {
        double share = city is null && product is null ? 1 : 0.7;
        Sales.Filter(r => (city == null || r.City == city) && (!product.HasValue || r.Product == product.Value)).CanHop().Scans(share);
        Sales.Filter(r => (string.IsNullOrEmpty(city) ? true : r.City == city) && r.Product == (product ?? r.Product)).CanHop().Scans(share);
    }

    [Test]
    public void A_term_that_does_not_read_the_row_is_no_filter([Values] bool all) => Sales.Filter(r => all).CannotHop().Scans(all ? 1 : 0);

    [Test]
    public void A_filter_after_a_limit_applies_to_what_the_limit_left()
    {
        Sales.Check(q => q.Take(100).Where(r => r.Product == 7)).CannotHop();
        Sales.Check(q => q.Where(r => r.Online).Skip(100).Count(r => r.Product == 7)).CanHop();
        Sales.Check(q => q.Where((r, i) => r.Product == 7 && i % 2 == 0)).CannotHop().Leaves("Where");
    }

    [Test]
    public void A_cube_can_refuse_queries_that_cannot_hop()
    {
        using Cube<Sale> cube = Cube.Create<Sale>(new CubeOptions { RequireHop = true });
        cube.AddRange(Sales.Rows);
        Assert.That(cube.Count(r => r.Online), Is.EqualTo(Sales.Rows.Count(r => r.Online)));
        Assert.That(() => cube.Count(r => r.Quantity == 3), Throws.InstanceOf<CubeException>().With.Message.Contains("RequireHop"));
        Assert.That(() => cube.Take(3).Select(r => r.Product).Count(product => product == 1), Throws.InstanceOf<CubeException>().With.Message.Contains("after Take"));
        Assert.That(() => cube.Select(r => new Version(r.Product, 1)).Count(v => v.Major == 1), Throws.InstanceOf<CubeException>().With.Message.Contains("Select"));
        Assert.That(cube.GroupBy(r => r.Online).Count(g => g.Count() > 1), Is.EqualTo(2));
        Assert.That(cube.Where(r => r.Quantity == 3).Explain().CanHop, Is.False);
    }

    private static bool IsCheap(Sale sale) => sale.Price < 5;
}
