using System.Collections.Concurrent;
using Grasshopper.Cluster.Serving;
using Grasshopper.Cluster.Wire;
using Grasshopper.Linq.Schema;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;
using Orleans.TestingHost;

namespace Grasshopper.Cluster.Tests.Support;

/// <summary>An Orleans test cluster to which cubes can be added while it runs. Each silo sees the shared directory through a disk of its own.</summary>
internal sealed class TestSilos : IAsyncDisposable
{
    // A call to a silo that is killed waits this long. On a slow machine others time out too, and are repeated.
    private static readonly TimeSpan ResponseTimeout = TimeSpan.FromSeconds(2);

    private readonly DirectoryInfo _root = Directory.CreateTempSubdirectory("grasshopper-cluster-");
    private readonly ConcurrentDictionary<string, (Type Row, RegionOptions Options)> _cubes = [];
    private readonly ConcurrentDictionary<string, Action<WatchedDisk, DiskEvent>> _watchers = [];
    private readonly ConcurrentDictionary<string, Func<IOutgoingGrainCallContext, Task>> _interceptors = [];
    private InProcessTestCluster _cluster;
    private int _named;

    public IClusterClient Client => _cluster.Client;

    public IEnumerable<InProcessSiloHandle> Handles => _cluster.GetActiveSilos();

    public static async Task<TestSilos> Start(short count)
    {
        TestSilos silos = new();
        InProcessTestClusterBuilder builder = new(count);
        builder.Options.ConfigureFileLogging = false;
        builder.ConfigureHost(host => host.Logging.ClearProviders());
        builder.ConfigureClient(client => client
            .Configure<ClientMessagingOptions>(messaging => messaging.ResponseTimeout = ResponseTimeout)
            .AddOutgoingGrainCallFilter(call => silos._interceptors.GetValueOrDefault($"{call.TargetId.Key}".Split('/')[0])?.Invoke(call) ?? call.Invoke()));
        builder.ConfigureSilo((_, silo) =>
        {
            silo.Configure<SiloMessagingOptions>(messaging => messaging.ResponseTimeout = ResponseTimeout);
            silo.Services.AddSingleton(new WatchedDisk((disk, at) => silos._watchers.GetValueOrDefault(silos.CubeOf(at.Path))?.Invoke(disk, at)));
            silo.Services.AddKeyedSingleton(KeyedService.AnyKey, (services, name) => silos.Serve((string)name, services.GetRequiredService<WatchedDisk>()));
        });
        silos._cluster = builder.Build();
        await silos._cluster.DeployAsync();
        return silos;
    }

    public string DirectoryOf(string name) => Path.Combine(_root.FullName, name);

    /// <summary>Has the silos serve a new cube, and gives its name.</summary>
    public string Add<T>(RegionOptions options)
    {
        string name = $"cube{Interlocked.Increment(ref _named)}";
        Directory.CreateDirectory(DirectoryOf(name));
        _cubes[name] = (typeof(T), options);
        return name;
    }

    public Task<ClusterCube<T>> Create<T>(RegionOptions options, ClusterCubeOptions client = null) => Client.OpenCubeAsync<T>(Add<T>(options), client);

    /// <summary>Tells a watcher of each operation on a cube's files by any silo, before it and after it. It may block, or throw.</summary>
    public void Watch<T>(ClusterCube<T> cube, Action<WatchedDisk, DiskEvent> watcher) => _watchers[cube.Name()] = watcher;

    /// <summary>Passes the client's calls to a cube through a filter.</summary>
    public void Intercept<T>(ClusterCube<T> cube, Func<IOutgoingGrainCallContext, Task> filter) => _interceptors[cube.Name()] = filter;

    public IRegionGrain Grain<T>(ClusterCube<T> cube, string region) => Client.GetGrain<IRegionGrain>($"{cube.Name()}/{region}");

    public string RegionsOf<T>(ClusterCube<T> cube) => Path.Combine(DirectoryOf(cube.Name()), "cluster", "regions");

    /// <summary>The cube as a silo with this disk would serve it.</summary>
    public ServedCube Serve(string name, WatchedDisk disk) =>
        _cubes.TryGetValue(name, out (Type Row, RegionOptions Options) cube) ? new(name, RowSchema.Of(cube.Row), DirectoryOf(name), cube.Options with { Disk = disk }) : null;

    /// <summary>Starts a silo in the place of the one with this disk, which is killed. What that one's threads were doing goes on.</summary>
    public async Task Replace(WatchedDisk disk)
    {
        InProcessSiloHandle victim = Handles.Single(silo => silo.ServiceProvider.GetRequiredService<WatchedDisk>() == disk);
        await _cluster.StartAdditionalSiloAsync();
        await _cluster.KillSiloAsync(victim);
    }

    /// <summary>Starts a silo, and shuts the oldest down in good order, as an upgrade does.</summary>
    public async Task Roll()
    {
        InProcessSiloHandle oldest = Handles.First();
        await _cluster.StartAdditionalSiloAsync();
        await _cluster.StopSiloAsync(oldest);
    }

    public async ValueTask DisposeAsync()
    {
        await _cluster.DisposeAsync();
        _root.Delete(recursive: true);
    }

    private string CubeOf(string path) => Path.GetRelativePath(_root.FullName, path).Split(Path.DirectorySeparatorChar)[0];
}
