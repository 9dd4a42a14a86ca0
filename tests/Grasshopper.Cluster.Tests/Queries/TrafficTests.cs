using System.Linq.Expressions;

namespace Grasshopper.Cluster.Tests.Queries;

/// <summary>Which regions are asked, and what moves. The same 2,000 rows lie in one cube once, and in another eight times.</summary>
public sealed class TrafficTests
{
    private static readonly Sale[] Rows = [.. Sale.Generate(2000)];
    private static readonly Sale[] ManyRows = [.. Enumerable.Repeat(Rows, 8).SelectMany(rows => rows)];

    private ClusterCube<Sale> _few;
    private ClusterCube<Sale> _many;

    [OneTimeSetUp]
    public async Task Load()
    {
        (_few, _many) = (await Silos.Create<Sale>(new()), await Silos.Create<Sale>(new()));
        await _few.AddRangeAsync(Rows);
        await _many.AddRangeAsync(Rows);
        await _many.AddRangeAsync(ManyRows[Rows.Length..]);
    }

    [Test]
    public void The_first_load_makes_even_regions()
    {
        int[] sizes = [.. _few.Connection.Map.Route(Batch(), [.. Enumerable.Range(0, Rows.Length)]).Select(share => share.Rows.Length)];
        Assert.That(sizes, Has.Length.EqualTo(16).And.All.InRange(2000 / 16 / 2, 2000 / 16 * 2));

        Linq.Schema.RowBatch Batch()
        {
            Linq.Schema.RowBatch batch = new(_few.Connection.Schema.Columns);
            Array.ForEach(Rows, row => Linq.Schema.RowShredder<Sale>.Append(batch, row));
            return batch;
        }
    }

    [Test]
    public void Restrictions_skip_regions()
    {
        DateOnly day = Sale.Start.AddDays(3);
        Assert.That(Asked(r => true), Is.EqualTo(16));
        Assert.That(Asked(r => r.Day == day), Is.EqualTo(8));
        Assert.That(Asked(r => !(r.Day > day)), Is.EqualTo(8));
        Assert.That(Asked(r => r.Day <= day && new[] { 1, 2 }.Contains(r.Product)), Is.EqualTo(4));
        Assert.That(Asked(r => r.Day == day || r.Product == 39), Is.EqualTo(12));
        Assert.That(Asked(r => r.Day == day && r.Product == 1 && r.City == null && r.Rating == null), Is.EqualTo(1));
        Assert.That(Asked(r => false), Is.Zero);

        int Asked(Expression<Func<Sale, bool>> filter)
        {
            (QueryPlan plan, ScanProfile profile) = (_few.Where(filter).Explain(), _few.Where(filter).Profile(q => q.Count()));
            Assert.That(_few.Count(filter), Is.EqualTo(Rows.AsQueryable().Count(filter)).And.EqualTo(profile.RowsMatched));
            Assert.That((profile.RegionsAsked, profile.RegionsTotal, profile.RowsTotal), Is.EqualTo((plan.RegionsAsked, 16, 2000L)));
            return plan.RegionsAsked;
        }
    }

    [Test]
    public void An_aggregate_moves_bytes_by_its_groups()
    {
        Summarized(q => q.Count(r => r.Price > 10));
        Summarized(q => q.Where(r => r.Day.Month == 2).Average(r => r.Price));
        Summarized(q => q.Where(r => r.City != null && r.City.StartsWith("San")).Sum(r => r.Weight));
        Summarized(q => q.Max(r => r.Points));
        Summarized(q => q.GroupBy(r => r.City).Select(g => new { g.Key, Rows = g.Count(), Total = g.Sum(r => r.Price), First = g.Min(r => r.Day) }));
        Summarized(q => q.GroupBy(r => new { r.Day.Month, r.Day.Year, r.Online }).Select(g => new { g.Key, Total = g.Sum(r => (long)r.Quantity) }));
        Summarized(q => q.Select(r => r.Product + r.Quantity).Distinct());
        Summarized(q => q.OrderByDescending(r => r.Price).Take(5).Select(r => r.Price));
    }

    [Test]
    public void A_map_of_a_function_keeps_the_groups_few()
    {
        // By day and quantity, there would be a group for nearly every row.
        long byMonth = _few.Profile(q => q.GroupBy(r => new { r.Day.Month, r.Quantity }).Select(g => g.Sum(r => r.Price))).BytesMoved;
        long byDay = _few.Profile(q => q.GroupBy(r => new { r.Day, r.Quantity }).Select(g => g.Sum(r => r.Price))).BytesMoved;
        Assert.That(byMonth, Is.LessThan(byDay * 2 / 3));
    }

    [Test]
    public void What_needs_the_callers_code_moves_the_rows_that_the_rest_leaves()
    {
        Expression<Func<IQueryable<Sale>, int>> query = q => q.Count(r => r.Product == 3 && r.Total > 100);
        ScanProfile narrow = _many.Profile(query), wide = _many.Profile(q => q.Count(r => r.Total > 100));
        Assert.That(_many.Explain(query).MovesRows);
        Assert.That(_many.Explain(query).ToString(), Does.Contain("8 of 16, which send rows"));
        Assert.That(narrow.RowsMatched, Is.EqualTo(query.Compile()(ManyRows.AsQueryable())));
        Assert.That(narrow.BytesMoved, Is.LessThan(wide.BytesMoved / 20));
    }

    [Test]
    public void Only_the_columns_named_are_moved() =>
        Assert.That(_many.Select(r => r.Quantity).Profile().BytesMoved, Is.LessThan(2 * ManyRows.Length).And.LessThan(_many.Profile().BytesMoved / 10));

    [Test]
    public void Rows_are_fetched_only_as_they_are_read()
    {
        ScanProfile few = _many.Take(3).Profile();
        Assert.That(few.RegionsAsked, Is.EqualTo(1));
        Assert.That(few.BytesMoved, Is.LessThan(_many.Profile().BytesMoved / 40));
    }

    [Test]
    public async Task Rows_stream_and_stop_when_cancelled()
    {
        Assert.That(await _many.Where(r => r.Online).StreamAsync().CountAsync(), Is.EqualTo(ManyRows.Count(r => r.Online)));
        using CancellationTokenSource stop = new();
        await using IAsyncEnumerator<Sale> rows = _many.StreamAsync(stop.Token).GetAsyncEnumerator();
        Assert.That(await rows.MoveNextAsync());
        await stop.CancelAsync();
        Assert.That(async () => await rows.MoveNextAsync(), Throws.InstanceOf<OperationCanceledException>());
    }

    [Test]
    public async Task Many_groups_and_long_strings_come_in_pages()
    {
        ClusterCube<Sale> cube = await Silos.Create<Sale>(new() { InitialRegions = 1 });
        Sale[] rows = [.. Sale.Generate(1500).Select(row => row with { Note = new string('x', 1000) + row.Id })];
        await cube.AddRangeAsync(rows);
        Assert.That(cube.GroupBy(r => r.Note).Select(g => new { g.Key, Id = g.Max(r => r.Id) }).ToArray(), Is.EquivalentTo(rows.Select(r => new { Key = r.Note, r.Id })));
        Assert.That(cube.OrderBy(r => r.Id).Take(1400), Is.EqualTo(rows[..1400]));
    }

    [Test]
    public async Task A_function_tells_equal_values_apart_as_it_would_on_rows()
    {
        ClusterCube<Price> cube = await Silos.Create<Price>(new());
        await cube.AddRangeAsync([new(3m), new(3.00m), new(3.00m), new(4m)]);
        Assert.That(cube.Count(r => r.Value.Scale == 2), Is.EqualTo(2));
        Assert.That(cube.CountBy(r => r.Value.ToString()).ToDictionary(), Is.EquivalentTo(new Dictionary<string, int> { ["3"] = 1, ["3.00"] = 2, ["4"] = 1 }));
        Assert.That(cube.CountBy(r => new { r.Value, r.Value.Scale }).Count(), Is.EqualTo(3));
    }

    private void Summarized<TResult>(Expression<Func<IQueryable<Sale>, TResult>> query)
    {
        Func<IQueryable<Sale>, TResult> run = query.Compile();
        Assert.That(Outcome.Of(() => run(_many)).ToUnorderedString(), Is.EqualTo(Outcome.Of(() => run(ManyRows.AsQueryable())).ToUnorderedString()), query.ToString());
        Assert.That(_many.Explain(query).MovesRows, Is.False, query.ToString());
        Assert.That(_many.Profile(query).BytesMoved, Is.LessThan(_few.Profile(query).BytesMoved * 5 / 4), query.ToString());
    }

    public sealed record Price([Dimension] decimal Value);
}
