using System.Collections.Concurrent;
using Dashboard.Data;
using PuppeteerSharp;
using static Grasshopper.Hosting.Tests.Sample.ODataFixture;

namespace Grasshopper.Hosting.Tests.Sample;

[Category("Browser")]
internal sealed class BrowserTests
{
    private readonly ConcurrentQueue<string> _faults = [];
    private readonly ConcurrentQueue<string> _requests = [];
    private IBrowser _browser;
    private IPage _page;

    [OneTimeSetUp]
    public async Task Launch() => _browser = await Chromium.LaunchAsync();

    [OneTimeTearDown]
    public async Task Quit() => await (_browser?.DisposeAsync() ?? default);

    [SetUp]
    public async Task NewPage()
    {
        _faults.Clear();
        _requests.Clear();
        _page = await _browser.NewPageAsync();
        _page.DefaultTimeout = _page.DefaultNavigationTimeout = (int)Waits.Limit.TotalMilliseconds;
        _page.PageError += (_, e) => _faults.Enqueue(e.Message);
        _page.Request += (_, e) => _requests.Enqueue(e.Request.Url);
    }

    [TearDown]
    public async Task ClosePage()
    {
        await _page.CloseAsync();
        Assert.That(_faults, Is.Empty);
    }

    [Test]
    public async Task A_click_and_a_drag_filter_the_other_charts()
    {
        await OpenAsync(Running);
        await ExpectAsync(r => true, r => true);
        Assert.That(await TextAsync("#time"), Does.Match(@"^[\d.]+ (ms|µs)$"));
        int crawledAtFirst = await CrawledPixelsAsync();

        await _page.ClickAsync("#origin button[value=DEN]");
        await ExpectAsync(r => r.Origin == "DEN", r => true);
        Assert.That(await TextAsync("#plan"), Does.Match(@"Hop on:.*r\.Origin"));
        Assert.That(await TextAsync("#counts"), Does.Match(@"^[1-9]\d* hops"));
        Assert.That(await CrawledPixelsAsync(), Is.GreaterThan(crawledAtFirst));

        await DragAsync("hour", from: 20, to: 17);
        await ExpectAsync(r => r.Origin == "DEN", r => r.Hour is >= 17 and <= 20);
        Assert.That(await TextAsync("#hour .chip"), Is.EqualTo("17:00 to 20:59"));

        await _page.Keyboard.PressAsync("ArrowRight");
        await DragAsync("day", from: 31, to: 58);
        await DragAsync("delay", from: 6, to: 23);
        Func<Flight, bool> others = r => r.Origin == "DEN" && r.Day.Month == 2 && r.Delay >= 10;
        await ExpectAsync(others, r => r.Hour is >= 18 and <= 21);

        await _page.ReloadAsync();
        await ExpectAsync(others, r => r.Hour is >= 18 and <= 21);
        await _page.ClickAsync("#hour .chip");
        await ExpectAsync(others, r => true);
        await _page.ClickAsync("#reset");
        await ExpectAsync(r => true, r => true);
        Assert.That(_requests, Is.Not.Empty.And.All.StartsWith(Running.Client.BaseAddress.ToString()));
    }

    [Test]
    public async Task Rows_arrive_while_the_page_is_open_and_their_text_stays_text()
    {
        const string Markup = "<img src=x onerror=alert(1)>&amp;\"'";
        await using Site site = await Site.StartAsync("--Rows=3000", "--RowsPerSecond=10");
        await OpenAsync(site);
        await _page.WaitForFunctionAsync("before => document.getElementById('rows').textContent !== before", await TextAsync("#rows"));

        site.Cube.AddRange(Enumerable.Repeat(new Flight(0, new(2025, 6, 1), Markup, "ATL", 100, 1, 1), 900));
        await _page.WaitForFunctionAsync("text => document.querySelector('#origin .name').textContent === text", Markup);
        await _page.ClickAsync("#origin .row");
        await SettleAsync();
        Assert.That((await TextAsync("#flights"), await TextAsync("#origin .chip")), Is.EqualTo(("900", Markup)));
        Assert.That(await _page.QuerySelectorAllAsync("main img"), Is.Empty);
    }

    [Test]
    public async Task A_bad_address_shows_the_reason_and_can_be_cleared()
    {
        await OpenAsync(Running, "?hour=<b>noon");
        Assert.That(await TextAsync("#error:not([hidden])"), Does.StartWith("The hour is '<b>noon'"));
        await _page.ClickAsync("#reset");
        await ExpectAsync(r => true, r => true);
        Assert.That(await _page.QuerySelectorAsync("#error[hidden]"), Is.Not.Null);
    }

    private async Task OpenAsync(Site site, string query = "")
    {
        await _page.GoToAsync(site.Client.BaseAddress + query);
        await SettleAsync();
    }

    private async Task SettleAsync() => await _page.WaitForSelectorAsync("body[aria-busy=false]");

    private Task<string> TextAsync(string selector) => _page.EvaluateFunctionAsync<string>("selector => document.querySelector(selector).textContent", selector);

    // The chart of the hours obeys only the other filters. The total and the chart of destinations obey them all.
    private async Task ExpectAsync(Func<Flight, bool> others, Func<Flight, bool> hours)
    {
        await SettleAsync();
        List<Flight> shown = [.. Flights.Where(others)], chosen = [.. shown.Where(hours)];
        Assert.That(await TextAsync("#flights"), Is.EqualTo(FormattableString.Invariant($"{chosen.Count:N0}")));
        Assert.That(await TextAsync("#destination .count"), Is.EqualTo(FormattableString.Invariant($"{chosen.CountBy(r => r.Destination).Max(g => g.Value):N0}")));
        Assert.That(
            await _page.EvaluateExpressionAsync<int[]>("[...document.querySelectorAll('#hour .column')].map(column => Number(column.dataset.count))"),
            Is.EqualTo(Enumerable.Range(0, 24).Select(hour => shown.Count(r => r.Hour == hour))));
    }

    private async Task DragAsync(string chart, int from, int to)
    {
        await MoveAsync(from);
        await _page.Mouse.DownAsync();
        await MoveAsync(to);
        await _page.Mouse.UpAsync();

        async Task MoveAsync(int column)
        {
            BoundingBox box = await (await _page.QuerySelectorAsync($"#{chart} .column:nth-of-type({column + 1})")).BoundingBoxAsync();
            await _page.Mouse.MoveAsync(box.X + (box.Width / 2), box.Y + (box.Height / 2), new() { Steps = 3 });
        }
    }

    // Crawled cells are the only ones with more red than green.
    private Task<int> CrawledPixelsAsync() => _page.EvaluateFunctionAsync<int>("""
        () => {
          const canvas = document.getElementById('strip');
          const pixels = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data;
          return pixels.filter((red, i) => i % 4 === 0 && red > pixels[i + 1]).length;
        }
        """);
}
