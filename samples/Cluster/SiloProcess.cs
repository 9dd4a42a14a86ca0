using System.Net;
using Grasshopper.Cluster;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;

namespace ClusterSample;

/// <summary>What each of the silo processes runs.</summary>
internal static class SiloProcess
{
    public const string Switch = "--silo";
    public const string Ready = "ready";
    public const string CubeName = "sales";

    public static async Task Run(string directory, int primaryPort, int port, int gatewayPort)
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Logging.AddSimpleConsole().SetMinimumLevel(LogLevel.Error);
        builder.UseOrleans(silo =>
        {
            // The first silo keeps the membership table in its memory, so it must stay up. In production, a database keeps it.
            silo.UseLocalhostClustering(port, gatewayPort, new IPEndPoint(IPAddress.Loopback, primaryPort));
            silo.AddCube<Sale>(CubeName, directory, new RegionOptions { InitialRegions = 16 });

            // Far quicker to declare a silo dead than is wise between real machines.
            silo.Configure<ClusterMembershipOptions>(membership => membership.ProbeTimeout = TimeSpan.FromSeconds(1));
            silo.Configure<SiloMessagingOptions>(messaging => messaging.ResponseTimeout = TimeSpan.FromSeconds(5));
        });
        using IHost host = builder.Build();
        await host.StartAsync();
        Console.WriteLine(Ready);

        // The input ends when the parent does, however that happens, so no silo is left behind.
        await Task.WhenAny(Task.Run(Console.In.ReadToEnd), host.WaitForShutdownAsync());
        Environment.Exit(0);
    }
}
