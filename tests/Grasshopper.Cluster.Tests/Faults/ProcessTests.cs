using System.Diagnostics;
using ClusterSample;
using Sale = ClusterSample.Sale;

namespace Grasshopper.Cluster.Tests.Faults;

/// <summary>Real silo processes, with Orleans' own failure detection.</summary>
public sealed class ProcessTests
{
    [Test]
    [Platform(Exclude = "Win", Reason = "It sends signals.")]
    public async Task A_suspended_silo_is_replaced_and_harms_nothing_when_it_resumes()
    {
        using CancellationTokenSource patience = new(TimeSpan.FromMinutes(3));
        await using LocalCluster silos = new();
        await silos.Start(3, patience.Token);
        ClusterCube<Sale> cube = await silos.Client.OpenCubeAsync<Sale>(SiloProcess.CubeName);
        Sale[] rows = [.. Sale.Generate(9000, seed: 1)];
        await cube.AddRangeAsync(rows[..3000]);

        // The sleeper's share of this write waits in its socket, and it will read that when it wakes.
        await Signal("STOP", silos.Silos[2]);
        await cube.AddRangeAsync(rows[3000..6000], cancellationToken: patience.Token);
        Assert.That(cube.Count(), Is.EqualTo(6000));

        await Signal("CONT", silos.Silos[2]);
        await cube.AddRangeAsync(rows[6000..], cancellationToken: patience.Token);

        // Orleans ends a silo that learns that it was declared dead.
        await silos.Silos[2].WaitForExitAsync(patience.Token);
        Assert.That(cube.AsEnumerable().Select(row => row.ToString()).Order(), Is.EqualTo(rows.Select(row => row.ToString()).Order()));
    }

    private static async Task Signal(string name, Process target)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -{name} {target.Id}"]);
        await kill.WaitForExitAsync();
        Assert.That(kill.ExitCode, Is.Zero);
    }
}
