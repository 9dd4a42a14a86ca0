using System.Net;
using System.Net.Sockets;
using Grasshopper.Benchmarks.Engines;
using Grasshopper.Benchmarks.Harness;
using Grasshopper.Benchmarks.Queries;
using Grasshopper.Cluster;
using Grasshopper.Linq;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using static Grasshopper.Benchmarks.Harness.Figures;

namespace Grasshopper.Benchmarks.Parts;

/// <summary>What a query costs a cluster. Neither count depends on where the regions are, so one silo in this process serves them all.</summary>
internal static class Spread
{
    private static readonly Table s_table = new(
        "A cube in a cluster",
        "Means for each query. Bytes are those of questions and answers, without Orleans' framing. The time is that of one silo in the " +
        "client's process over that of a local cube, as a geometric mean, and so leaves the network out.",
        "Data | Regions | Shape | Regions asked | Rows matched | Lines of result | Bytes moved | Bytes for each region asked | Time over a local cube's");

    public static void Run<T>(Fixture<T> fixture)
    {
        using Cube<T> local = fixture.OpenCube();
        foreach (int regions in (int[])[16, 128])
        {
            using IHost silo = Start<T>(Directory.CreateDirectory(fixture.Scratch()).FullName, regions);
            ClusterCube<T> cube = silo.Services.GetRequiredService<IClusterClient>().OpenCubeAsync<T>("cube").Result;
            cube.AddRangeAsync(fixture.Data.Rows()).Wait();
            cube.CompactAsync().Wait();
            var engine = new CubeEngine<T>(fixture.Data, cube);
            foreach (Shape shape in fixture.Settings.Shapes)
            {
                Query[] queries = fixture.Queries(shape);
                Timing[][] timings = Race.Run([new(engine), new(new CubeEngine<T>(fixture.Data, local))], fixture.WarmUp(shape), queries);
                fixture.Check($"Grasshopper in {regions} regions", timings[0]);
                ScanProfile[] profiles = Array.ConvertAll(queries, engine.Profile);
                (double asked, double bytes) = (profiles.Average(profile => profile.RegionsAsked), profiles.Average(profile => profile.BytesMoved));
                fixture.Report.Row(
                    s_table, fixture.Data, profiles[0].RegionsTotal, $"{shape}", asked, profiles.Average(profile => profile.RowsMatched),
                    timings[0].Average(timing => timing.Answer.Lines), bytes, bytes / asked, Times(timings[0].Over(timings[1]).GeometricMean()));
            }

            silo.StopAsync().Wait();
        }
    }

    private static IHost Start<T>(string directory, int regions)
    {
        using TcpListener free = new(IPAddress.Loopback, 0);
        free.Start();
        int port = ((IPEndPoint)free.LocalEndpoint).Port;
        free.Stop();

        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
        builder.UseOrleans(silo => silo.UseLocalhostClustering(port, gatewayPort: 0).AddCube<T>("cube", directory, new RegionOptions { InitialRegions = regions }));
        IHost host = builder.Build();
        host.Start();
        return host;
    }
}
