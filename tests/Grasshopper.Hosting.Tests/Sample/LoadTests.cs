using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;

namespace Grasshopper.Hosting.Tests.Sample;

/// <summary>A minute of requests from 32 clients on this machine. GRASSHOPPER_LOAD=1 turns it on.</summary>
[Category("Load")]
internal sealed class LoadTests
{
    private const int Clients = 32;
    private const int Seconds = 60;
    private const int MaxRequestsPerClient = 50_000;

    private static readonly string[] Airports = ["ATL", "ORD", "DEN", "SFO", "JFK", "BOS", "AUS", "PDX", "OMA", "BUF"];

    [Test]
    public async Task No_request_fails_and_memory_is_level_while_rows_are_written()
    {
        if (Environment.GetEnvironmentVariable("GRASSHOPPER_LOAD") != "1")
        {
            Assert.Ignore("Set GRASSHOPPER_LOAD=1 to run a minute of load.");
        }

        using TempDirectory directory = new();
        using SampleProcess sample = new("--RowsPerSecond=20000", $"--Cube:Directory={directory.Path}", "--Logging:LogLevel:Grasshopper=Debug");
        using HttpClient client = new() { BaseAddress = await sample.AddressAsync(), Timeout = TimeSpan.FromSeconds(30) };
        ConcurrentQueue<string> failures = [];
        ConcurrentQueue<double> times = [];
        ConcurrentDictionary<long, bool> sizes = [];
        var clock = Stopwatch.StartNew();
        var load = Task.WhenAll(Enumerable.Range(0, Clients).Select(seed => Task.Run(() => AskAsync(new Random(seed)))));

        List<long> megabytes = [];
        TestContext.Out.WriteLine($"Seeds 0 to {Clients - 1}.\nSeconds  Requests  Failures  Resident MB");
        using PeriodicTimer timer = new(TimeSpan.FromSeconds(5));
        while (megabytes.Count < Seconds / 5 && await timer.WaitForNextTickAsync())
        {
            sample.Process.Refresh();
            megabytes.Add(sample.Process.WorkingSet64 >> 20);
            TestContext.Out.WriteLine($"{clock.Elapsed.TotalSeconds,7:F0}  {times.Count,8}  {failures.Count,8}  {megabytes[^1],11}");
        }

        await load;
        double[] sorted = [.. times.Order()];
        int merges = sample.Output.Split('\n').Count(line => line.Contains(" merged "));
        TestContext.Out.WriteLine($"Median {sorted[sorted.Length / 2]:F0} ms, 99th percentile {sorted[sorted.Length * 99 / 100]:F0} ms, {sizes.Count} sizes of the cube seen, {merges} merges.");
        Assert.That(failures, Is.Empty);
        Assert.That(sample.Output, Does.Not.Contain("fail:"));
        Assert.That(sizes, Has.Count.GreaterThan(Seconds / 2), "Writes went on.");
        Assert.That(megabytes[8..].Average(), Is.LessThan(1.1 * megabytes[4..8].Average()), "The last third of the minute against the middle one.");

        async Task AskAsync(Random random)
        {
            for (int i = 0; i < MaxRequestsPerClient && clock.Elapsed.TotalSeconds < Seconds; i++)
            {
                (string path, long start) = (NextRequest(random), Stopwatch.GetTimestamp());
                try
                {
                    var answer = JsonElement.Parse(await client.GetStringAsync(path));
                    if (path.StartsWith("api"))
                    {
                        sizes[answer.GetProperty("scan").GetProperty("rowsTotal").GetInt64()] = true;
                        CheckChartsAgree(answer);
                    }
                }
                catch (Exception error)
                {
                    failures.Enqueue($"{path}: {error.Message}");
                }

                times.Enqueue(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
            }
        }
    }

    // No request filters on the day, so that chart adds up to the total if both saw the same rows.
    private static void CheckChartsAgree(JsonElement view)
    {
        long total = view.GetProperty("totals").GetProperty("value").GetProperty("flights").GetInt64();
        long byDay = ODataFixture.Values(view.GetProperty("charts").GetProperty("day")).Sum(bar => bar.GetProperty("count").GetInt64());
        if (total != byDay)
        {
            throw new InvalidDataException($"The total is {total}, and the days add up to {byDay}.");
        }
    }

    private static string NextRequest(Random random)
    {
        (string from, string to, int hour) = (Airports[random.Next(Airports.Length)], Airports[random.Next(Airports.Length)], random.Next(20));
        return random.Next(6) switch
        {
            0 => $"api/view?origin={from}&hour={hour}..{hour + 4}",
            1 => $"api/view?origin={from}&destination={to}&delay={random.Next(60)}..",
            2 => $"odata/Flights?$filter=Origin in ('{from}','{to}') and Hour eq {hour}&$orderby=Delay desc&$top=20&$count=true",
            3 => $"odata/Flights?$filter=Origin eq '{from}' and Destination eq '{to}'&$select=Day,Delay&$top=200",
            4 => $"odata/Flights?$apply=filter(Origin eq '{from}')/groupby((Destination),aggregate(Delay with average as Mean,$count as Flights))",
            _ => $"odata/Flights/$count?$filter=Day ge 2025-0{1 + random.Next(7)}-01 and Distance lt {random.Next(3000)}",
        };
    }
}
