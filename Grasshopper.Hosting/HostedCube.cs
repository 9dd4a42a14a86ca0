using System.Diagnostics;
using Grasshopper.Linq;
using Grasshopper.Linq.Storage;
using Grasshopper.Linq.Telemetry;
using Grasshopper.Linq.Writing;
using Grasshopper.Storage.Faster;
using Microsoft.Extensions.Logging;

namespace Grasshopper.Hosting;

/// <summary>Owns a host's cube, and logs what happens to it.</summary>
internal sealed class HostedCube<T> : IDisposable
{
    private readonly ILogger _logger;
    private readonly string _name;

    public HostedCube(Cube<T> cube, ILogger logger)
    {
        CubeTelemetry telemetry = cube.Engine.Resources.Telemetry;
        (Cube, _logger, _name) = (cube, logger, telemetry.Name);
        telemetry.Merged += (segments, rows, duration) => logger.Merged(_name, segments, rows, (long)duration.TotalMilliseconds);
        telemetry.MergeFailed += error => logger.MergeFailed(_name, error);
    }

    public Cube<T> Cube { get; }

    public static HostedCube<T> Open(CubeSettings settings, string? contentRoot, ILogger logger)
    {
        long start = Stopwatch.GetTimestamp();
        string? directory = settings.Directory is null ? null : Path.GetFullPath(Path.Combine(contentRoot ?? "", settings.Directory));
        HostedCube<T> hosted = new(directory is null ? Linq.Cube.Create<T>(settings.Options) : FasterCube.Open<T>(directory, settings.Options), logger);
        using Snapshot snapshot = hosted.Cube.Engine.Acquire();
        (long rows, long milliseconds) = (MergePolicy.LiveRows(snapshot.Segments), (long)Stopwatch.GetElapsedTime(start).TotalMilliseconds);
        logger.Opened(hosted._name, directory ?? "memory", rows, milliseconds);
        return hosted;
    }

    public void Dispose()
    {
        Cube.Dispose();
        _logger.Closed(_name);
    }
}
