using System.Text.Json;
using static Grasshopper.Hosting.Tests.Sample.ODataFixture;

namespace Grasshopper.Hosting.Tests.Sample;

internal sealed class ODataApplyTests
{
    private static IEnumerable<TestCaseData> OnColumns() =>
    [
        Case("groupby((Origin))", () => Flights.Select(r => new { r.Origin }).Distinct().OrderBy(g => g.Origin)),
        Case(
            "groupby((Hour),aggregate(Distance with sum as Miles,Delay with average as Mean,Delay with min as Best,Delay with max as Worst,$count as N))",
            () => Flights.GroupBy(r => r.Hour).OrderBy(g => g.Key).Select(g => new
            {
                Hour = g.Key,
                Miles = g.Sum(r => r.Distance),
                Mean = g.Average(r => r.Delay),
                Best = g.Min(r => r.Delay),
                Worst = g.Max(r => r.Delay),
                N = g.Count(),
            })),
        Case(
            "filter(Origin in ('SFO','BOS') and Hour lt 7)/groupby((Origin,Day,Hour),aggregate(Delay with sum as Total))",
            () => Flights.Where(r => r.Origin is "SFO" or "BOS" && r.Hour < 7).GroupBy(r => (r.Origin, r.Day, r.Hour)).OrderBy(g => g.Key)
                .Select(g => new { g.Key.Origin, g.Key.Day, g.Key.Hour, Total = g.Sum(r => r.Delay) })),
        Case(
            "groupby((Origin,Destination),aggregate($count as N))",
            () => Flights.CountBy(r => (r.Origin, r.Destination)).OrderBy(g => g.Key).Select(g => new { g.Key.Origin, g.Key.Destination, N = g.Value })),
        Case(
            "groupby((Destination),aggregate($count as N))&$filter=N lt 5000&$orderby=N desc&$top=3&$count=true",
            () => Flights.CountBy(r => r.Destination).Where(g => g.Value < 5000).OrderByDescending(g => g.Value).Take(3).Select(g => new { Destination = g.Key, N = g.Value })),
        Case(
            "groupby((Origin,Day),aggregate($count as N))/groupby((Origin),aggregate(N with max as Most))",
            () => Flights.GroupBy(r => r.Origin).OrderBy(g => g.Key).Select(g => new { Origin = g.Key, Most = g.CountBy(r => r.Day).Max(day => day.Value) })),
        Case("aggregate(Distance with sum as Miles,$count as N)", () => [new { Miles = Flights.Sum(r => r.Distance), N = Count }]),
        Case("filter(Origin eq 'none')/aggregate(Delay with max as Worst,$count as N)", () => [new { Worst = (int?)null, N = 0 }]),
        Case("filter(Origin eq 'none')/groupby((Hour),aggregate($count as N))", () => []),
    ];

    private static IEnumerable<TestCaseData> OnRows() =>
    [
        Case(
            "filter(Hour eq 3)/groupby((Origin),aggregate(Destination with countdistinct as Places))",
            () => Flights.Where(r => r.Hour == 3).GroupBy(r => r.Origin).OrderBy(g => g.Key).Select(g => new { Origin = g.Key, Places = g.DistinctBy(r => r.Destination).Count() })),
        Case(
            "filter(Hour eq 3)/compute(month(Day) as Month)/groupby((Month),aggregate(Delay with sum as Total))",
            () => Flights.Where(r => r.Hour == 3).GroupBy(r => r.Day.Month).OrderBy(g => g.Key).Select(g => new { Month = g.Key, Total = g.Sum(r => r.Delay) })),
    ];

    [TestCaseSource(nameof(OnColumns))]
    public async Task Grouping_is_right_and_is_done_on_the_columns(string apply, Func<IEnumerable<object>> expected)
    {
        using Collector collector = new();
        await Grouping_is_right(apply, expected);
        Assert.That(collector.Spans.Select(span => span.DisplayName), Is.Not.Empty.And.All.EqualTo("GroupBy Flight"));
    }

    [TestCaseSource(nameof(OnRows))]
    public async Task Grouping_is_right(string apply, Func<IEnumerable<object>> expected) =>
        Assert.That((await AllAsync($"$apply={apply}")).Select(Text), Is.EqualTo(expected().Select(group => Text(JsonSerializer.SerializeToElement(group)))));

    [Test]
    public async Task The_count_is_of_the_groups() =>
        Assert.That((await Running.GetAsync("odata/Flights?$apply=groupby((Hour))&$count=true&$top=1")).GetProperty("@odata.count").GetInt32(), Is.EqualTo(24));

    private static string Text(JsonElement row) => string.Join(' ', row.EnumerateObject().Where(member => !member.Name.Contains('@')).OrderBy(member => member.Name)
        .Select(member => $"{member.Name}={(member.Value.ValueKind == JsonValueKind.Number ? member.Value.GetDouble() : member.Value.GetRawText())}"));

    private static TestCaseData Case(string apply, Func<IEnumerable<object>> expected) => new TestCaseData(apply, expected).SetArgDisplayNames(apply);
}
