using System.Net;
using System.Text.Json;
using Microsoft.Extensions.Configuration;
using static Grasshopper.Hosting.Tests.Sample.ODataFixture;

namespace Grasshopper.Hosting.Tests.Sample;

internal sealed class ODataLimitTests
{
    [TestCase("$filter=Airline eq 'AA'", "Airline")]
    [TestCase("$filter=Hour eq 'noon'", "incompatible types")]
    [TestCase("$filter=Hour gt", "Expression expected")]
    [TestCase("$filter=", "$filter")]
    [TestCase("$filter=Day eq 2025-02-30", "2025-02-30")]
    [TestCase("$filter=Hour in ('a')", "'a'")]
    [TestCase("$filter=Delay div 0 eq 1", "divide by zero")]
    [TestCase("$filter=substring(Origin,9) eq 'x'", "startIndex")]
    [TestCase("$filter=null", "a null where it needs a value")]
    [TestCase("$orderby=Seats", "Seats")]
    [TestCase("$select=Seats", "Seats")]
    [TestCase("$top=-1", "-1")]
    [TestCase("$top=99999999999", "2147483647")]
    [TestCase("$skip=100001", "100000")]
    [TestCase("$skiptoken=nonsense", "skiptoken")]
    [TestCase("$count=maybe", "maybe")]
    [TestCase("$expand=Origin", "Expand")]
    [TestCase("$fitler=Hour eq 1", "$fitler")]
    [TestCase("$apply=groupby((Seats))", "Seats")]
    [TestCase("$apply=aggregate(Origin with sum as Total)", "sum")]
    [TestCase("$apply=groupby((Origin,Hour))&$select=Hour", "$select cannot be used with $apply")]
    [TestCase("$apply=topcount(3,Delay)", "topcount")]
    [TestCase("$apply=groupby((Id))", "more than 100000 groups")]
    public async Task A_bad_request_gets_a_400_that_says_why(string options, string reason)
    {
        JsonElement answer = await Running.GetAsync($"odata/Flights?{options}", HttpStatusCode.BadRequest);
        Assert.That(answer.GetProperty("error").GetProperty("message").GetString(), Does.Contain(reason).IgnoreCase);
        Assert.That(answer.GetRawText(), Does.Not.Contain("   at "));
    }

    [Test]
    public async Task A_filter_that_is_too_large_is_refused()
    {
        string deep = $"{new string('(', 2_000)}Hour eq 1{new string(')', 2_000)}", wide = string.Join(" or ", Enumerable.Repeat("Hour eq 1", 200));
        Assert.That((await Running.GetAsync($"odata/Flights?$filter={deep}", HttpStatusCode.BadRequest)).GetRawText(), Does.Contain("depth"));
        Assert.That((await Running.GetAsync($"odata/Flights?$filter={wide}", HttpStatusCode.BadRequest)).GetRawText(), Does.Contain("limit"));
    }

    [TestCase("", null)]
    [TestCase("$top=50000", null)]
    [TestCase("", "odata.maxpagesize=0")]
    [TestCase("", "maxpagesize=50000")]
    public async Task A_page_has_at_most_a_thousand_rows(string options, string preference)
    {
        using HttpRequestMessage request = new(HttpMethod.Get, $"odata/Flights?{options}");
        if (preference is not null)
        {
            request.Headers.Add("Prefer", preference);
        }

        using HttpResponseMessage response = await Running.Client.SendAsync(request);
        var page = JsonElement.Parse(await response.Content.ReadAsStringAsync());
        Assert.That(Values(page), Has.Count.EqualTo(1_000));
        Assert.That(page.TryGetProperty("@odata.nextLink", out _));
    }

    [Test]
    public async Task A_query_that_runs_out_of_time_is_stopped()
    {
        IConfiguration configuration = Running.App.Configuration;
        string usual = configuration["QuerySeconds"];
        configuration["QuerySeconds"] = "0";
        try
        {
            JsonElement answer = await Running.GetAsync("odata/Flights?$orderby=concat(Origin,Destination)&$skip=100000", HttpStatusCode.BadRequest);
            Assert.That(answer.GetRawText(), Does.Contain("stopped after 0 s"));
        }
        finally
        {
            configuration["QuerySeconds"] = usual;
        }
    }
}
