using System.Text.Json;
using Dashboard.Data;

namespace Grasshopper.Hosting.Tests.Sample;

/// <summary>One running sample whose rows stay as they are, and the same rows in a list, for the right answers.</summary>
[SetUpFixture]
internal sealed class ODataFixture
{
    public const int Count = 120_000;

    public static Site Running { get; private set; }

    public static List<Flight> Flights { get; private set; }

    public static List<JsonElement> Values(JsonElement page) => [.. page.GetProperty("value").EnumerateArray()];

    /// <summary>Follows the links from page to page.</summary>
    public static async Task<List<JsonElement>> AllAsync(string options)
    {
        List<JsonElement> all = [];
        for (string next = $"odata/Flights?{options}"; next is not null;)
        {
            JsonElement page = await Running.GetAsync(next);
            Assert.That(Values(page), Has.Count.AtMost(1_000));
            all.AddRange(Values(page));
            Assert.That(all, Has.Count.AtMost(Count));
            next = page.TryGetProperty("@odata.nextLink", out JsonElement link) ? link.GetString() : null;
        }

        return all;
    }

    [OneTimeSetUp]
    public async Task Start()
    {
        Running = await Site.StartAsync($"--Rows={Count}", "--RowsPerSecond=0", "--QuerySeconds=600");
        Flights = [.. GeneratedFlights.Make(Count)];
    }

    [OneTimeTearDown]
    public async Task Stop() => await Running.DisposeAsync();
}
