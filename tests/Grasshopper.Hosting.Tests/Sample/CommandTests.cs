using Dashboard.Data;
using Parquet.Serialization;

namespace Grasshopper.Hosting.Tests.Sample;

internal sealed class CommandTests
{
    [Test]
    public async Task The_sample_serves_its_page_and_logs_no_filter_value()
    {
        using SampleProcess sample = new("--Rows=1000");
        using HttpClient client = new() { BaseAddress = await sample.AddressAsync() };
        Assert.That(await client.GetStringAsync("odata/Flights/$count?$filter=Origin eq 's3cret'"), Is.EqualTo("0"));
        using HttpResponseMessage refused = await client.GetAsync("odata/Flights?$filter=Hour in ('s3cret')");
        Assert.That(await client.GetStringAsync("?origin=s3cret"), Does.Contain("<title>Grasshopper flights</title>"));
        Assert.That(sample.Output, Does.Contain("Opened the cube of Flight in memory").And.Not.Contain("s3cret"));
    }

    [Test]
    public async Task A_flights_file_is_loaded()
    {
        using TempDirectory directory = new();
        string path = Path.Combine(directory.Path, "flights.parquet");
        await ParquetSerializer.SerializeAsync(
            new[] { new { date = new DateTime(2001, 2, 3, 17, 45, 0), delay = -4L, distance = 337L, origin = "SFO", destination = "LAX" } }, path);
        await using Site site = await Site.StartAsync(path, "--RowsPerSecond=0");
        Assert.That(site.Cube.Single(), Is.EqualTo(new Flight(1, new(2001, 2, 3), "SFO", "LAX", 337, 17, -4)));
    }

    [TestCase("missing.parquet", "There is no file at")]
    [TestCase("--QuerySeconds=-1", "QuerySeconds is -1, and must be from 0")]
    [TestCase("--Rows=0", "Rows is 0, and must be from 1")]
    public async Task A_bad_argument_is_named(string argument, string reason)
    {
        using SampleProcess sample = new(argument);
        await sample.Process.WaitForExitAsync().WaitAsync(Waits.Limit);
        Assert.That(sample.Process.ExitCode, Is.EqualTo(2));
        Assert.That(sample.Output, Does.Contain(reason).And.Contain("Usage:").And.Not.Contain("   at "));
    }
}
