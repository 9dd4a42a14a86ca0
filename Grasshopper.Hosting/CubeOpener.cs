using Grasshopper.Linq;
using Microsoft.Extensions.Hosting;

namespace Grasshopper.Hosting;

/// <summary>A host creates all its hosted services before it starts any, so creating this one opens the cube in time.</summary>
internal sealed record CubeOpener<T>(Cube<T> Cube) : IHostedService
{
    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    // The cube stays open, because services that stop later, or flush as they are disposed, may still write.
    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
