using Grasshopper.Cluster.Maps;
using Grasshopper.Cluster.Serving;
using Grasshopper.Cluster.Wire;
using Microsoft.Extensions.Logging.Abstractions;

namespace Grasshopper.Cluster.Tests.Faults;

/// <summary>What silos that are lost, or set up wrongly, do to the shared directory.</summary>
public sealed class StorageTests
{
    private static readonly Sale[] Rows = [.. Sale.Generate(100)];

    [Test]
    public async Task A_silo_that_is_suspended_while_it_creates_a_cube_changes_nothing()
    {
        int moment = 0;
        while (await SuspendCreationAt(moment))
        {
            moment++;
        }

        Assert.That(moment, Is.GreaterThan(10));
    }

    [Test]
    public async Task A_split_that_fills_the_disk_gives_the_room_back()
    {
        ClusterCube<Sale> cube = await Silos.Create<Sale>(Checks.Small with { MaxRows = 60 });
        int children = 0;
        Silos.Watch(cube, (_, at) => _ = at is { Operation: "CreateDirectory", IsDone: true } && ++children == 2 ? throw new IOException("No space left on device") : _);
        await cube.AddRangeAsync(Rows);
        Assert.That((children, Directory.GetDirectories(Silos.RegionsOf(cube)).Length), Is.EqualTo((2, 1)));
        cube.Holds(Rows);
    }

    [Test]
    public async Task The_map_deletes_what_a_lost_silo_left_of_a_split()
    {
        ClusterCube<Sale> cube = await Silos.Create<Sale>(Checks.Small with { MaxRows = 60 });
        await cube.AddRangeAsync(Rows);
        Assert.That(cube.Regions(), Is.GreaterThan(1));
        RegionMap map = cube.Connection.Map;

        // The child of a region that has not split may be one that is being written.
        string unborn = RegionId.NewChild(map.Regions.First());
        Array.ForEach([RegionId.NewChild(map.Id), unborn], id => Directory.CreateDirectory(Path.Combine(Silos.RegionsOf(cube), id)));
        await Silos.Client.GetGrain<IMapGrain>(cube.Name()).Evict();
        await cube.Reopen(Silos);
        Assert.That(Directory.GetDirectories(Silos.RegionsOf(cube)).Select(Path.GetFileName).Except([map.Id]), Is.EquivalentTo(map.Regions.Append(unborn)));
    }

    [Test]
    public async Task A_map_refuses_the_split_of_a_region_that_it_does_not_know()
    {
        ClusterCube<Sale> cube = await Silos.Create<Sale>(Checks.Small with { MaxRows = 60 }), other = await Silos.Create<Sale>(Checks.Small);
        await cube.AddRangeAsync(Rows);
        RegionMap split = await cube.Connection.Refresh(default);
        Assert.That(() => other.Connection.Messenger.Publish(split), Throws.TypeOf<CubeException>().With.Message.Contains("same storage"));
    }

    [Test]
    public async Task A_silo_without_the_storage_does_not_call_the_cube_damaged()
    {
        ClusterCube<Sale> cube = await Silos.Create<Sale>(Checks.Small);
        ServedCube elsewhere = Silos.Serve(Silos.Add<Sale>(Checks.Small), new((_, _) => { }));
        Assert.That(
            () => Region.Open(elsewhere, cube.Connection.Map.Id, cube.Connection.Messenger, NullLogger.Instance), Throws.TypeOf<CubeException>().With.Message.Contains("mounted"));
    }

    // False once the moment lies past the end of the work.
    private static async Task<bool> SuspendCreationAt(int moment)
    {
        string name = Silos.Add<Sale>(Checks.Small);
        int passed = 0;
        using Trap trap = new(at => !at.IsDone && at.Operation is "List" or "CreateDirectory" or "Sync" && passed++ == moment);
        Task first = Task.Run(() => MapKeeper.Open(Silos.Serve(name, new(trap.Watch))).Dispose());
        if (await Task.WhenAny(trap.Sprung, first) == first)
        {
            await first;
            return false;
        }

        string where = $"Suspended at operation {moment}";
        ClusterCube<Sale> cube = await Silos.Client.OpenCubeAsync<Sale>(name);
        await cube.AddRangeAsync(Rows[..3]);
        Assert.That(Directory.GetDirectories(Silos.DirectoryOf(name)), Has.Length.EqualTo(1), where);

        trap.Resume();
        await first.ContinueWith(done => Assert.That(done.Exception?.InnerException, Is.Null.Or.TypeOf<UnavailableException>(), where), TaskScheduler.Default);
        Assert.That((await cube.Reopen(Silos)).Ids(), Is.EqualTo(Rows[..3].Ids()), where);
        Assert.That(Directory.GetDirectories(Silos.DirectoryOf(name)), Has.Length.EqualTo(1), where);
        return true;
    }
}
