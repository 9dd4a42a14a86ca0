using System.Diagnostics;
using System.Net;
using System.Text.Json;
using Dashboard.Data;
using static Grasshopper.Hosting.Tests.Sample.ODataFixture;

namespace Grasshopper.Hosting.Tests.Sample;

internal sealed class ODataQueryTests
{
    // Refuses any filter that cannot hop.
    private Site _strict;

    private static IEnumerable<TestCaseData> Filters() =>
    [
        Case("Origin eq 'SFO'", r => r.Origin == "SFO"),
        Case("Origin in ('SFO','BOI','none') and Hour ge 18", r => r.Origin is "SFO" or "BOI" && r.Hour >= 18),
        Case("Hour in (2,3)", r => r.Hour is 2 or 3),
        Case("Day eq 2025-03-09", r => r.Day == new DateOnly(2025, 3, 9)),
        Case("Day in (2025-03-09,2025-03-10)", r => r.Day is { Month: 3, Day: 9 or 10 }),
        Case("Day ge 2025-02-27 and Day lt 2025-03-02 and Delay gt 10", r => r.Day >= new DateOnly(2025, 2, 27) && r.Day < new DateOnly(2025, 3, 2) && r.Delay > 10),
        Case("month(Day) eq 2 and startswith(Destination,'BO')", r => r.Day.Month == 2 && r.Destination.StartsWith("BO")),
        Case("(Origin eq 'BUF' and Hour lt 7) or (Destination eq 'BUF' and Distance gt 2000)", r => r is { Origin: "BUF", Hour: < 7 } or { Destination: "BUF", Distance: > 2000 }),
        Case("not (Distance le 2500.5 or Origin ne 'SEA')", r => r.Distance > 2500 && r.Origin == "SEA"),
        Case("Origin gt 'SMF' and tolower(Destination) eq 'atl' and Delay in (0,1,2)", r => r is { Origin: "STL" or "TPA", Destination: "ATL", Delay: >= 0 and <= 2 }),
    ];

    [OneTimeSetUp]
    public async Task Start()
    {
        _strict = await Site.StartAsync("--Rows=1", "--RowsPerSecond=0", "--Cube:RequireHop=true");
        await _strict.GetAsync("odata/Flights?$filter=Delay gt 5", HttpStatusCode.BadRequest);
    }

    [OneTimeTearDown]
    public async Task Stop() => await _strict.DisposeAsync();

    [TestCaseSource(nameof(Filters))]
    public async Task A_filter_gives_the_right_rows_and_hops(string filter, Func<Flight, bool> expected)
    {
        List<Flight> flights = [.. Flights.Where(expected)];
        Assert.That(flights, Is.Not.Empty);
        Assert.That((await AllAsync($"$filter={filter}")).Select(row => row.Deserialize<Flight>()), Is.EqualTo(flights));

        using Collector collector = new();
        Assert.That((await Running.GetAsync($"odata/Flights/$count?$filter={filter}")).GetInt64(), Is.EqualTo(flights.Count));
        Activity count = collector.Spans.Single();
        Assert.That(count.DisplayName, Is.EqualTo("Count Flight"));
        Assert.That(count.GetTagItem("grasshopper.query.rows_scanned"), Is.LessThan(Count * 0.6));
        await _strict.GetAsync($"odata/Flights?$filter={filter}&$count=true&$select=Delay&$orderby=Hour");
    }

    [Test]
    public async Task Order_top_skip_select_and_count_work_together_and_keep_only_the_top_rows()
    {
        using Collector collector = new();
        JsonElement page = await Running.GetAsync("odata/Flights?$filter=Origin eq 'DEN'&$orderby=Delay desc,Day&$skip=3&$top=20&$select=Id,Delay&$count=true");
        List<Flight> chosen = [.. Flights.Where(r => r.Origin == "DEN")];
        Assert.That(page.GetProperty("@odata.count").GetInt64(), Is.EqualTo(chosen.Count));
        Assert.That(
            Values(page).Select(row => row.GetRawText()),
            Is.EqualTo(chosen.OrderByDescending(r => r.Delay).ThenBy(r => r.Day).Skip(3).Take(20).Select(r => JsonSerializer.Serialize(new { r.Id, r.Delay }))));
        Assert.That(collector.Spans.Select(span => span.DisplayName), Is.EquivalentTo(new[] { "Top Flight", "Count Flight" }));
        Assert.That(collector.Spans.Select(span => span.GetTagItem("grasshopper.query.hops")), Is.All.Positive);
    }

    [TestCase("$orderby=Day desc,Destination", int.MaxValue)]
    [TestCase("$orderby=Day desc,Destination&$select=Id&$top=2500", 2500)]
    public async Task The_pages_of_an_ordering_join_up(string options, int top)
    {
        List<JsonElement> rows = await AllAsync($"$filter=Hour eq 9&{options}");
        Assert.That(rows, Has.Count.GreaterThan(2_000));
        Assert.That(
            rows.Select(row => row.GetProperty("Id").GetInt64()),
            Is.EqualTo(Flights.Where(r => r.Hour == 9).OrderByDescending(r => r.Day).ThenBy(r => r.Destination).Take(top).Select(r => r.Id)));
    }

    [Test]
    public async Task The_metadata_describes_the_flights() =>
        Assert.That(await Running.Client.GetStringAsync("odata/$metadata"), Does.Contain("<Property Name=\"Day\" Type=\"Edm.Date\""));

    private static TestCaseData Case(string filter, Func<Flight, bool> expected) => new TestCaseData(filter, expected).SetArgDisplayNames(filter);
}
