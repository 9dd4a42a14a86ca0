using System.Runtime.CompilerServices;
using Grasshopper.Storage.Faster;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Grasshopper.Hosting.Tests;

internal sealed class MergeTelemetryTests
{
    private const int Rows = 40_000;

    [Test]
    public void The_backlog_is_the_rows_that_wait_and_a_merge_clears_it()
    {
        TestHost test = new();
        using Collector collector = new();
        using IHost host = test.Build(["InMemory=true"], options: new() { Tuning = new() { TailRows = 100, MergesInBackground = false } });
        Cube<Sale> cube = host.Services.GetRequiredService<Cube<Sale>>();
        (long, long, long) State() => (collector.Total("grasshopper.rows"), collector.Total("grasshopper.segments"), collector.Total("grasshopper.merge.backlog"));

        cube.AddRange(Sale.Make(500));
        Assert.That(State(), Is.EqualTo((500L, 1L, 0L)));
        cube.AddRange(Sale.Make(400));
        Assert.That(State(), Is.EqualTo((900L, 2L, 900L)));
        cube.Compact();
        Assert.That(State(), Is.EqualTo((900L, 1L, 0L)));
        Assert.That(collector.Total("grasshopper.merge.duration"), Is.EqualTo(1));
        Assert.That(collector.Spans.Single().DisplayName, Is.EqualTo("Merge Sale"));
        Assert.That(test.CubeMessages(), Has.One.StartsWith("The cube of Sale merged 2 segments, with 900 rows"));
        cube.Dispose();
        Assert.That(State(), Is.EqualTo((0L, 0L, 0L)));
    }

    [Test]
    public async Task A_failed_background_merge_reaches_the_meter_and_the_log()
    {
        using TempDirectory directory = Damaged();
        TestHost test = new();
        using Collector collector = new();
        using IHost host = test.Build([$"Directory={directory.Path}"]);
        host.Services.GetRequiredService<Cube<Sale>>().AddRange(Sale.Make(Rows));

        await Waits.Until(() => test.Logs.Any(log => log.Level == LogLevel.Error));
        Assert.That(test.Logs.First(log => log.Level == LogLevel.Error).Error, Is.TypeOf<CubeCorruptException>());
        Assert.That(collector.Total("grasshopper.background.failures", $"error.type={typeof(CubeCorruptException).FullName}"), Is.Positive);
        Assert.That(collector.Total("grasshopper.merge.backlog"), Is.EqualTo(2 * Rows));
    }

    [Test]
    public void A_logger_that_throws_fails_no_merge()
    {
        using Cube<Sale> cube = Cube.Create<Sale>(new() { Tuning = new() { TailRows = 100, MergesInBackground = false } });
        int reports = 0;
        cube.Engine.Resources.Telemetry.Merged += (_, _, _) => throw new IOException($"Report {++reports} found the disk full.");
        cube.AddRange(Sale.Make(500));
        cube.AddRange(Sale.Make(500));
        cube.Compact();
        Assert.That(reports, Is.EqualTo(1));
    }

    [Test]
    public void The_meter_keeps_no_cube_alive()
    {
        using Collector collector = new();
        WeakReference engine = Abandon(collector);
        GC.Collect();
        Assert.That(engine.IsAlive, Is.False);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference Abandon(Collector collector)
    {
        Cube<Sale> cube = Cube.Create<Sale>();
        cube.Add(new("X", 1, 1, 1));
        Assert.That(collector.Total("grasshopper.rows"), Is.EqualTo(1));
        return new(cube.Engine);
    }

    // One bit is wrong in a column, which opening the cube does not read.
    private static TempDirectory Damaged()
    {
        TempDirectory directory = new();
        using (Cube<Sale> cube = FasterCube.Open<Sale>(directory.Path))
        {
            cube.AddRange(Sale.Make(Rows));
        }

        string segment = new DirectoryInfo(directory.Path).GetFiles("*.records").MaxBy(file => File.ReadAllBytes(file.FullName).Count(b => b != 0)).FullName;
        byte[] bytes = File.ReadAllBytes(segment);
        bytes[bytes.AsSpan().LastIndexOfAnyExcept((byte)0) / 2] ^= 1;
        File.WriteAllBytes(segment, bytes);
        return directory;
    }
}
