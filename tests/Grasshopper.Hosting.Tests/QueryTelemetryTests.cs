using System.Diagnostics;
using System.Linq.Expressions;
using Grasshopper.Linq.Telemetry;
using Grasshopper.Storage.Faster;
using Microsoft.Extensions.Hosting;

namespace Grasshopper.Hosting.Tests;

internal sealed class QueryTelemetryTests
{
    private static readonly Expression<Func<IQueryable<Sale>, long>>[] Queries =
    [
        q => q.Where(r => r.City == "City 7" && r.Product >= 20 && r.Product <= 30).Sum(r => r.Amount),
        q => q.LongCount(r => r.Day >= 40),
        q => q.Where(r => r.Day == 3 || r.Product == 50).Max(r => r.Amount),
        q => q.LongCount(r => r.Product < 9 && r.Amount % 3 == r.Day % 3),
        q => q.Where(r => r.Product > 44).GroupBy(r => r.City).Select(g => g.Sum(r => r.Amount)).ToList().Max(),
        q => q.Where(r => r.Product == 11).ToList().LongCount(),
    ];

    private Cube<Sale> _cube;

    [OneTimeSetUp]
    public void Load()
    {
        // Many pages, helper threads from the first of them, deleted rows and a tail.
        _cube = Cube.Create<Sale>(new() { MaxDegreeOfParallelism = 4, Tuning = new() { BlockRows = 16, ParallelRows = 1, TailRows = 1000, MergesInBackground = false } });
        _cube.AddRange(Sale.Make(20_000));
        _cube.Delete(r => r.Amount < 9_000);
        _cube.AddRange(Sale.Make(100));
    }

    [OneTimeTearDown]
    public void Close() => _cube.Dispose();

    [TestCaseSource(nameof(Queries))]
    public void The_span_and_the_meter_count_what_Profile_does(Expression<Func<IQueryable<Sale>, long>> query)
    {
        ScanProfile profile = _cube.Profile(query);
        long unheard = query.Compile()(_cube);
        Assert.That(Math.Min(profile.RowsScanned, profile.RowsMatched), Is.Positive);

        using Collector collector = new();
        Assert.That(query.Compile()(_cube), Is.EqualTo(unheard));
        Activity span = collector.Spans.Single();
        Assert.That(span.GetTagItem("grasshopper.rows"), Is.EqualTo(profile.RowsTotal));
        Assert.That(span.Status, Is.EqualTo(ActivityStatusCode.Unset));
        Assert.That(collector.Total("grasshopper.query.duration"), Is.EqualTo(1));
        foreach ((string name, long expected) in new[] { ("rows_scanned", profile.RowsScanned), ("rows_matched", profile.RowsMatched), ("hops", profile.Hops) })
        {
            Assert.That(span.GetTagItem($"grasshopper.query.{name}"), Is.EqualTo(expected), name);
            Assert.That(collector.Total($"grasshopper.query.{name}"), Is.EqualTo(expected), name);
        }
    }

    [Test]
    public async Task Each_query_is_one_child_of_the_callers_span_and_never_the_current_one()
    {
        using Collector collector = new();
        using ActivitySource source = new("Test");
        using Activity request = source.StartActivity("request");
        foreach (Sale _ in _cube.Where(r => r.Day == 5))
        {
            Assert.That(Activity.Current, Is.SameAs(request));
            Assert.That(collector.Spans, Is.Empty);
            break;
        }

        await _cube.ExecuteAsync(q => q.Count());
        await _cube.OrderBy(r => r.Amount).Take(37).StreamAsync().ToListAsync();
        _cube.Explain();
        Assert.That(Activity.Current, Is.SameAs(request));
        Assert.That(collector.Spans.Select(span => span.DisplayName), Is.EqualTo(new[] { "Rows Sale", "Count Sale", "Top Sale" }));
        Assert.That(collector.Spans.Select(span => span.ParentSpanId), Is.All.EqualTo(request.SpanId));
        Assert.That(collector.Spans.Select(span => span.Duration), Is.All.GreaterThan(TimeSpan.Zero));
    }

    [Test]
    public void A_page_is_a_miss_when_it_is_first_read_and_a_hit_after_that()
    {
        using TempDirectory directory = new();
        using (Cube<Sale> first = FasterCube.Open<Sale>(directory.Path))
        {
            first.AddRange(Sale.Make(70_000));
        }

        using Cube<Sale> cube = FasterCube.Open<Sale>(directory.Path);
        using Collector collector = new();
        Assert.That(_cube.Count(r => r.Amount > 50_000), Is.Positive, "A cube in memory has no cache to count.");
        Assert.That(cube.Count(r => r.Amount > 50_000), Is.Positive);
        (long hits, long misses) = (collector.Total("grasshopper.cache.hits"), collector.Total("grasshopper.cache.misses"));
        Assert.That(hits, Is.Zero);
        Assert.That(misses, Is.Positive);

        Assert.That(cube.Count(r => r.Amount > 50_000), Is.Positive);
        Assert.That((collector.Total("grasshopper.cache.hits"), collector.Total("grasshopper.cache.misses")), Is.EqualTo((misses, misses)));
        Assert.That(collector.Total("grasshopper.cache.size"), Is.Positive);
    }

    [Test]
    public void No_filter_value_is_reported_even_from_an_exception()
    {
        const string Secret = "s3cret";
        TestHost test = new();
        using Collector collector = new();
        using (IHost host = test.Build(["InMemory=true", "RequireHop=true"]))
        {
            Cube<Sale> cube = host.Services.GetRequiredService<Cube<Sale>>();
            cube.Add(new(Secret, 987654321, 1, 1));
            Dictionary<string, int> regions = [];
            Assert.That(cube.Count(r => r.City == Secret && r.Day == 987654321), Is.EqualTo(1));
            Assert.That(cube.OrderBy(r => r.Day).Take(987654321).ToList(), Has.Count.EqualTo(1));
            Assert.That(() => cube.Count(r => regions[r.City] == 1), Throws.TypeOf<KeyNotFoundException>().With.Message.Contains(Secret));
            Assert.That(() => cube.Select(r => int.Parse(r.City)).ToList(), Throws.TypeOf<FormatException>().With.Message.Contains(Secret));
            Assert.That(() => cube.Count(r => r.Amount == 987654321), Throws.TypeOf<CubeException>().With.Message.Contains("987654321"));
            Assert.That(cube.Delete(r => r.City == Secret), Is.EqualTo(1));
        }

        string[] errors = [null, null, typeof(KeyNotFoundException).FullName, typeof(FormatException).FullName, typeof(CubeException).FullName];
        Assert.That(collector.Spans.Select(span => span.GetTagItem("error.type")), Is.EqualTo(errors));
        Assert.That(collector.Spans.Select(span => span.Status == ActivityStatusCode.Error), Is.EqualTo(errors.Select(error => error is not null)));
        Assert.That(collector.Total("grasshopper.query.duration", "error.type=System.FormatException"), Is.EqualTo(1));
        Assert.That(collector.Spans.SelectMany(span => span.Events), Is.Empty);
        string everything = string.Join('\n', (IEnumerable<string>)
        [
            .. collector.Spans.Select(span => $"{span.DisplayName} {span.StatusDescription} {string.Join(' ', span.TagObjects)} {string.Join(' ', span.Baggage)}"),
            .. collector.Points().Select(point => point.Tags),
            .. test.Logs.Select(log => $"{log.Message} {log.Error}"),
        ]);
        Assert.That(everything, Does.Contain("Opened the cube").And.Not.Contain(Secret).And.Not.Contain("987654321"));
    }

    [Test]
    public void Queries_are_measured_only_while_someone_listens()
    {
        Assert.That(Instruments.WantQueries, Is.False);
        using (new Collector())
        {
            Assert.That(Instruments.WantQueries);
        }

        Assert.That(Instruments.WantQueries, Is.False);
    }
}
