using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;

namespace ClusterSample;

/// <summary>Silo processes on free ports of the loopback address, a directory that they share, and a client. Disposal ends them all.</summary>
internal sealed class LocalCluster : IAsyncDisposable
{
    private readonly DirectoryInfo _directory = Directory.CreateTempSubdirectory("grasshopper-cluster-");
    private IHost? _client;

    public List<Process> Silos { get; } = [];

    public IClusterClient Client => _client!.Services.GetRequiredService<IClusterClient>();

    public async Task Start(int silos, CancellationToken cancellation)
    {
        int[] ports = FreePorts(silos + 1);
        await StartSilo(0);
        await Task.WhenAll(Enumerable.Range(1, silos - 1).Select(StartSilo));

        // A client leaves a gateway that hangs only when the membership table drops it, and this client has no table to read.
        // So its one gateway is the first silo, which must stay up anyway.
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
        builder.UseOrleansClient(client => client
            .UseLocalhostClustering(ports[silos])
            .Configure<ClientMessagingOptions>(messaging => messaging.ResponseTimeout = TimeSpan.FromSeconds(5)));
        builder.Services.AddSingleton<IHostLifetime, QuietLifetime>();
        await (_client = builder.Build()).StartAsync(cancellation);

        Task StartSilo(int index) => Launch([_directory.FullName, $"{ports[0]}", $"{ports[index]}", $"{(index == 0 ? ports[silos] : 0)}"], cancellation);
    }

    public async ValueTask DisposeAsync()
    {
        foreach (Process silo in Silos)
        {
            silo.Kill();
            await silo.WaitForExitAsync();
            silo.Dispose();
        }

        _client?.Dispose();
        _directory.Delete(recursive: true);
    }

    private static int[] FreePorts(int count)
    {
        TcpListener[] listeners = [.. Enumerable.Range(0, count).Select(_ => new TcpListener(IPAddress.Loopback, 0))];
        Array.ForEach(listeners, listener => listener.Start());
        int[] ports = Array.ConvertAll(listeners, listener => ((IPEndPoint)listener.LocalEndpoint).Port);
        Array.ForEach(listeners, listener => listener.Dispose());
        return ports;
    }

    private async Task Launch(string[] arguments, CancellationToken cancellation)
    {
        Process silo = Process.Start(new ProcessStartInfo("dotnet", [typeof(SiloProcess).Assembly.Location, SiloProcess.Switch, .. arguments])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        })!;
        Silos.Add(silo);
        List<string> output = [];
        while (await silo.StandardOutput.ReadLineAsync(cancellation) is var line and not SiloProcess.Ready)
        {
            output.Add(line ?? throw new InvalidOperationException($"A silo ended before it was ready.\n{string.Join('\n', output)}"));
        }

        // A silo would stop at its next log line if no one read them.
        _ = silo.StandardOutput.BaseStream.CopyToAsync(Stream.Null, CancellationToken.None);
    }

    // The default lifetime would take Ctrl+C for itself.
    private sealed class QuietLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
