using Grasshopper.Linq.Aggregation;
using Grasshopper.Linq.Format;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;
using Grasshopper.Linq.Segments;

namespace Grasshopper.Tests.Queries;

/// <summary>The paths that only many rows or many groups take, which the differential test's small cubes do not reach.</summary>
[TestFixture(1, 1 << 24, null)]
[TestFixture(3, 1 << 24, 128)]
[TestFixture(3, 60_000, null)]
public sealed class ManyGroupsTests(int threads, int segmentRows, int? vectorBits)
{
    private static readonly Row[] Rows = Generate();

    private Cube<Row> _cube;

    [OneTimeSetUp]
    public void Load()
    {
        Tuning tuning = new() { ParallelRows = 1, SegmentRows = segmentRows, VectorBits = vectorBits, MergesInBackground = false };
        _cube = Cube.Create<Row>(new() { MaxDegreeOfParallelism = threads, Tuning = tuning });
        _cube.AddRange(Rows);
    }

    [OneTimeTearDown]
    public void Close() => _cube.Dispose();

    // Few groups use several tables, thousands outgrow them, and the sparse key stays in a hash table.
    [Test]
    public void Sums_agree_with_LINQ_at_every_density([Values(1, 30, 100)] int share)
    {
        Check(q => q.Where(r => r.Dice < share).GroupBy(r => r.Few).Select(g => new { g.Key, Sum = g.Sum(r => r.Price), Mean = g.Average(r => r.Points) }));
        Check(q => q.Where(r => r.Dice < share).GroupBy(r => r.Many).Select(g => new { g.Key, Sum = g.Sum(r => r.Price), N = g.Count() }));
        Check(q => q.Where(r => r.Dice < share && r.Few < 2).GroupBy(r => r.Sparse).Select(g => new { g.Key, Sum = g.Sum(r => r.Points) }));
    }

    // Codes of 36 bits leave room to count only 16,383 rows, so the totals move on during the scan and in the merge.
    [Test]
    public void Wide_sums_outgrow_their_packed_totals() => Check(q => q.GroupBy(r => r.Few).Select(g => new { g.Key, Sum = g.Sum(r => r.Wide) }));

    // A flush every 16,383 rows would make the time grow with the rows times the groups.
    [Test]
    public void Wide_sums_of_very_many_groups_are_not_packed()
    {
        OffsetBook<long> book = new(ColumnTypes.Of<long>(), maxCode: (1UL << 36) - 1, hasNull: false, isDense: false, form: 0, origin: 0, step: 1);

        Assert.That(CodeTotals.Suits(book, RowReader.BatchRows, groups: 1000));
        Assert.That(CodeTotals.Suits(book, RowReader.BatchRows, groups: Rows.Length), Is.False);
        Assert.That(_cube.GroupBy(r => r.Id).Sum(g => g.Sum(r => r.Wide) ^ g.Key), Is.EqualTo(Rows.Sum(r => r.Wide ^ r.Id)));
    }

    [Test]
    public void Blocks_of_one_key_are_answered_from_their_statistics()
    {
        using Cube<Row> cube = Cube.Create<Row>(new() { MaxDegreeOfParallelism = threads, Layout = CubeLayout.Odometer(nameof(Row.Few)) });
        cube.AddRange(Rows[..50_000]);

        Assert.That(Totals(cube).ToList(), Is.EquivalentTo(Totals(Rows[..50_000].AsQueryable()).ToList()));
        Assert.That(Totals(cube).Profile().RowsScanned, Is.LessThan(50_000 / 4));

        static IQueryable<object> Totals(IQueryable<Row> rows) =>
            rows.GroupBy(r => r.Few).Select(g => new { g.Key, N = g.Count(), Sum = g.Sum(r => r.Price), Mean = g.Average(r => r.Points), Most = g.Max(r => r.Id) });
    }

    [Test]
    public void Keys_outgrow_the_first_dictionary() => Check(q => q.GroupBy(r => (r.Id % 140_000) + r.Id - r.Id).Select(g => new { g.Key, N = g.Count() }));

    [Test]
    public void A_long_sort_is_put_in_order_in_steps() =>
        Assert.That(_cube.Where(r => r.Dice < 25).OrderByDescending(r => r.Id).Select(r => r.Wide).AsEnumerable()
            .SequenceEqual(Rows.Where(r => r.Dice < 25).Reverse().Select(r => r.Wide)));

    [Test]
    public void A_group_that_is_captured_or_kept_stays_the_same_group()
    {
        var lazy = _cube.GroupBy(r => r.Few).Select(g => new { g.Key, Later = Enumerable.Range(0, 1).Select(_ => g.Key) }).ToList();

        Assert.That(lazy.Select(group => group.Later.Single()), Is.EqualTo(lazy.Select(group => group.Key)));
        Assert.That(_cube.GroupBy(r => r.Few).Where(g => g.Key == lazy[0].Key).Select(g => g.Key).Last(), Is.EqualTo(lazy[0].Key));
    }

    [Test]
    public void Work_on_large_arrays_can_be_stopped()
    {
        ScanRequest stopped = new(new ScanContext([], new(), 1, default), [], new CancellationToken(canceled: true));

        Assert.Throws<OperationCanceledException>(() => LargeArrays.Resize(new int[10], 100_000, stopped));
        Assert.Throws<OperationCanceledException>(() => LargeArrays.Pick(new int[100_000], new int[100_000], stopped));
    }

    private static Row[] Generate()
    {
        Random random = new(7);
        return
        [
            .. Enumerable.Range(0, 150_000).Select(id => new Row(
                random.Next(7), random.Next(40_000), random.Next(100), random.NextInt64(3000) << 33 | (uint)(id % 2), random.Next(-9_000, 90_000) * 0.01m,
                random.Next(3) == 0 ? null : random.Next(500), random.NextInt64(1L << 36), id)),
        ];
    }

    private void Check<TResult>(Func<IQueryable<Row>, IQueryable<TResult>> query)
    {
        List<TResult> actual = [.. query(_cube)];
        HashSet<TResult> expected = [.. query(Rows.AsQueryable())];

        Assert.That(actual, Has.Count.EqualTo(expected.Count));
        Assert.That(expected.SetEquals(actual));
    }

    public sealed record Row([Dimension] int Few, [Dimension] int Many, int Dice, long Sparse, decimal Price, int? Points, long Wide, int Id);
}
