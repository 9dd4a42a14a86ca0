using System.Net;
using System.Text.Json;
using Dashboard;
using Dashboard.Data;
using Microsoft.AspNetCore.Builder;
using static Grasshopper.Hosting.Tests.Sample.ODataFixture;

namespace Grasshopper.Hosting.Tests.Sample;

internal sealed class ViewTests
{
    [Test]
    public async Task Each_chart_obeys_every_filter_but_its_own([Values] ScanStrategy strategy)
    {
        JsonElement view = await Running.GetAsync(
            $"api/view?day=2025-02-01..2025-04-30&hour=6..18&distance=..1999&delay=-9..&origin=ATL&origin=BOI&destination=ORD&destination=DEN&strategy={strategy}");
        Dictionary<string, (Func<Flight, bool> Filter, Func<Flight, object> Key)> charts = new()
        {
            ["day"] = (r => r.Day.Month is >= 2 and <= 4, r => r.Day.ToString("O")),
            ["hour"] = (r => r.Hour is >= 6 and <= 18, r => r.Hour),
            ["distance"] = (r => r.Distance < 2000, r => r.Distance - (r.Distance % 100)),
            ["delay"] = (r => r.Delay >= -9, r => (int)Math.Clamp(10 * Math.Floor(r.Delay / 10.0), -50, 180)),
            ["origin"] = (r => r.Origin is "ATL" or "BOI", r => r.Origin),
            ["destination"] = (r => r.Destination is "ORD" or "DEN", r => r.Destination),
        };
        foreach ((string name, (_, Func<Flight, object> key)) in charts)
        {
            var expected = Flights.Where(r => charts.All(chart => chart.Key == name || chart.Value.Filter(r))).CountBy(r => $"{key(r)}").ToDictionary();
            var shown = Values(view.GetProperty("charts").GetProperty(name)).ToDictionary(bar => $"{bar.GetProperty("key")}", bar => bar.GetProperty("count").GetInt32());
            Assert.That(shown, name is "origin" or "destination" ? Is.SubsetOf(expected).And.Count.EqualTo(10) : Is.EquivalentTo(expected), name);
            Assert.That(shown.ContainsKey("BOI") || name != "origin", "A picked airport stays on show.");
        }

        List<Flight> chosen = [.. Flights.Where(r => charts.Values.All(chart => chart.Filter(r)))];
        Assert.That(
            view.GetProperty("totals").GetProperty("value").Deserialize<Dashboard.Charts.Totals>(JsonSerializerOptions.Web),
            Is.EqualTo(new Dashboard.Charts.Totals(chosen.Count, chosen.Average(r => r.Delay), chosen.Count(r => r.Delay >= 15))));
        Assert.That(view.GetProperty("scan").GetProperty("hops").GetInt64() > 0, Is.EqualTo(strategy != ScanStrategy.Crawler));
    }

    [TestCase("day=yesterday", "The day is 'yesterday'")]
    [TestCase("day=2025-02-30..", "such as 2025-03-01..2025-03-31")]
    [TestCase("hour=1..99999999999", "The hour is")]
    [TestCase("delay=1..2&delay=3", "one range")]
    [TestCase("strategy=7", "Grasshopper")]
    [TestCase("airline=AA", "no parameter 'airline'")]
    public async Task A_bad_choice_gets_a_400_that_says_why(string query, string reason) =>
        Assert.That((await Running.GetAsync($"api/view?{query}", HttpStatusCode.BadRequest)).GetProperty("detail").GetString(), Does.Contain(reason));

    [Test]
    public async Task By_default_the_service_is_on_loopback_only()
    {
        await using WebApplication app = Service.Build([]);
        Assert.That(new Uri(app.Configuration["urls"]).IsLoopback);
    }

    [Test]
    public async Task The_replay_starts_again_and_a_stored_cube_is_rid_of_it_at_the_next_start()
    {
        using TempDirectory directory = new();
        await using (Site site = await Site.StartAsync("--Rows=2000", "--RowsPerSecond=800", $"--Cube:Directory={directory.Path}"))
        {
            await Waits.Until(() => site.Cube.Count() > 2000);
            await Waits.Until(() => site.Cube.Count() == 2000);
            await Waits.Until(() => site.Cube.Count() > 2000);
        }

        await using Site again = await Site.StartAsync("--Rows=5", "--RowsPerSecond=0", $"--Cube:Directory={directory.Path}");
        Assert.That(again.Cube.OrderBy(r => r.Id).ToList(), Is.EqualTo(GeneratedFlights.Make(2000)));
    }
}
