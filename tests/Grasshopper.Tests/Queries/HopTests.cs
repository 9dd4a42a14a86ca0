using System.Linq.Expressions;

namespace Grasshopper.Tests.Queries;

/// <summary>What the profile shows on a cube of five dimensions, at the real block size.</summary>
[TestFixture(Store.Memory)]
[TestFixture(Store.Faster)]
public sealed class HopTests(Store store) : IDisposable
{
    private const int RowCount = 1 << 18;

    private readonly TestCube<Point> _points = new(store, new CubeOptions());

    private static IEnumerable<Expression<Func<Point, bool>>> Filters() => [r => r.A == 21, r => r.B == 5, r => r.C == 11, r => r.D == 2, r => r.E == 1];

    [OneTimeSetUp]
    public void Load()
    {
        _points.Cube.AddRange(Points());
        _points.Reopen();
    }

    [TestCaseSource(nameof(Filters))]
    public void A_filter_on_any_dimension_hops_and_skips_rows(Expression<Func<Point, bool>> filter)
    {
        ScanProfile profile = _points.Cube.Where(filter).Profile();
        Assert.That(profile.RowsTotal, Is.EqualTo(RowCount));
        Assert.That(profile.RowsMatched, Is.EqualTo(Points().Count(filter.Compile())));
        Assert.That(profile.Hops, Is.Positive);
        Assert.That(profile.RowsScanned, Is.InRange(profile.RowsMatched, RowCount * 0.65));
        Assert.That(profile.Strip(256), Has.Length.EqualTo(256).And.Contains(".").And.Contains("#"));
    }

    [Test]
    public void The_crawler_skips_nothing_inside_the_bounding_interval()
    {
        ScanProfile Run(ScanStrategy strategy) => _points.Cube.WithStrategy(strategy).Where(r => r.E == 1).Profile();
        ScanProfile crawler = Run(ScanStrategy.Crawler), frog = Run(ScanStrategy.Frog), grasshopper = Run(ScanStrategy.Grasshopper);
        Assert.That(crawler.Hops, Is.Zero);
        Assert.That(crawler.Strip(256).Trim('.'), Does.Not.Contain("."));
        Assert.That(frog.Hops, Is.GreaterThanOrEqualTo(grasshopper.Hops));
        Assert.That(new[] { frog.RowsScanned, grasshopper.RowsScanned }, Is.All.LessThan(crawler.RowsScanned));
        Assert.That(new[] { frog.RowsMatched, grasshopper.RowsMatched }, Is.All.EqualTo(crawler.RowsMatched));
    }

    [Test]
    public void A_filter_that_no_value_meets_reads_nothing()
    {
        ScanProfile profile = _points.Cube.Profile(q => q.Where(r => r.C == 99).Sum(r => r.Value));
        Assert.That((profile.RowsScanned, profile.RowsMatched, profile.BytesRead), Is.EqualTo((0L, 0L, 0L)));
    }

    [Test]
    public void Explain_runs_no_predicate_and_names_each_part()
    {
        Func<int, bool> never = _ => throw new InvalidOperationException();
        QueryPlan plan = _points.Cube.Where(r => never(r.A) && r.Value > 3 && r.B == r.C).Reverse().Explain();
        Assert.That(plan.Restrictions.Single(), Does.Contain("A"));
        Assert.That(plan.ColumnFilters.Single(), Does.Contain("Value"));
        Assert.That(plan.RowChecks.Single(), Does.Contain("B").And.Contain("C"));
        Assert.That(plan.ToString(), Does.Contain(plan.Restrictions[0]).And.Contain(plan.RowChecks[0]).And.Contain("Reverse"));
    }

    [Test]
    public void Explain_finds_the_query_inside_an_ending()
    {
        Func<int, bool> never = _ => throw new InvalidOperationException();
        Assert.That(_points.Cube.Explain(q => q.First(r => never(r.A)).Value).CanHop);
        Assert.That(_points.Cube.Explain(q => q.Where(r => never(r.A)).ToList().Count / 2.0).CanHop);
        Assert.That(() => _points.Cube.Explain(q => 1), Throws.ArgumentException);
    }

    public void Dispose() => _points.Dispose();

    private static IEnumerable<Point> Points()
    {
        var random = new Random(1);
        return Enumerable.Range(0, RowCount).Select(i => new Point(random.Next(64), random.Next(32), random.Next(16), random.Next(8), random.Next(4), i));
    }

    public readonly record struct Point([Dimension] int A, [Dimension] int B, [Dimension] int C, [Dimension] int D, [Dimension] int E, long Value);
}
