using Grasshopper.Linq.Format;

namespace Grasshopper.Tests.Queries;

/// <summary>Analytic queries build no row objects. They run on one thread here, whose allocations can be counted exactly.</summary>
[TestFixture(Store.Memory)]
[TestFixture(Store.Faster)]
public sealed class AllocationTests(Store store) : IDisposable
{
    private readonly TestCube<Sale> _sales = new(store, new CubeOptions { MaxDegreeOfParallelism = 1, Tuning = new Tuning { TailRows = 8 } });

    private static IEnumerable<TestCaseData> Queries() =>
    [
        Case("Count", q => q.Count()),
        Case("Sum", q => q.Sum(r => r.Price)),
        Case("Sum of a product", q => q.Sum(r => r.Price * r.Quantity)),
        Case("Average", q => q.Average(r => r.Points)),
        Case("Min", q => q.Min(r => r.Weight * r.Points)),
        Case("Sum of doubles", q => q.Sum(r => r.Weight)),
        Case("Max of strings", q => q.Max(r => r.Note)),
        Case("Row check", q => q.Count(r => r.Weight > r.Product)),
        Case("Group by a column", q => q.GroupBy(r => r.City).Select(g => new { g.Key, N = g.Count(r => r.Weight > 15), Sum = g.Sum(r => r.Price) }).ToList()),
        Case("Group by several", q => q.GroupBy(r => new { r.Day.Month, r.Online, r.Note }).Select(g => g.Max(r => r.Price * r.Quantity)).ToList()),
        Case("Group by a function", q => q.GroupBy(r => r.Day.ToString("MMMM")).Select(g => g.Count()).ToList()),
        Case("CountBy", q => q.CountBy(r => r.Product).ToList()),
        Case("Distinct", q => q.Select(r => new { r.City, r.Online }).Distinct().ToList()),
        Case("Top", q => q.OrderByDescending(r => r.Price).ThenBy(r => r.Id).Skip(5).Take(5).ToList()),
        Case("MaxBy", q => q.MaxBy(r => r.Price * r.Quantity)),
    ];

    [OneTimeSetUp]
    public void Load() => _sales.Cube.AddRange(Sale.Generate(40_000));

    [TestCaseSource(nameof(Queries))]
    public void A_warm_query_allocates_no_more_for_ten_times_the_rows(Func<IQueryable<Sale>, object> query)
    {
        // The allowance is less than a byte for every 50 further rows.
        Assert.That(Allocated(query, limit: 40_000 - 1), Is.LessThanOrEqualTo(Allocated(query, limit: 4_000) + 512));
    }

    public void Dispose() => _sales.Dispose();

    private static TestCaseData Case(string name, Func<IQueryable<Sale>, object> query) => new TestCaseData(query).SetArgDisplayNames(name);

    // The least of several runs, since a collection may empty a pool.
    private long Allocated(Func<IQueryable<Sale>, object> query, int limit) => Enumerable.Range(0, 4).Min(_ =>
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        query(_sales.Cube.Where(r => r.Product > 0 && r.Id < limit));
        return GC.GetAllocatedBytesForCurrentThread() - before;
    });
}
