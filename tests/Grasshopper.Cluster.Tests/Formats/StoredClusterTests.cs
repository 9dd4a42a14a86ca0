using Grasshopper.Cluster.Wire;
using Grasshopper.Storage.Tests.Formats;

namespace Grasshopper.Cluster.Tests.Formats;

/// <summary>A cluster's directory: a region map with cuts on many types, and regions that have split and that remember their writes.</summary>
public sealed class StoredClusterTests
{
    private static readonly RegionOptions Options = new() { InitialRegions = 3, MaxRows = 110 };
    private static readonly Guid[] Ids = [new("018f0000-0000-7000-8000-000000000001"), new("018f0000-0001-7000-8000-000000000002")];
    private static readonly Specimen[] Rows = [.. Enumerable.Range(0, 400).Select(Specimen.Of)];

    [TestCase("1/cluster.zip", "ac0b425329a703227429947801bdd9fa879d6108d7f5513744f64894a0256195")]
    public async Task A_released_format_opens_whole(string archive, string sha256)
    {
        string name = Silos.Add<Specimen>(Options);
        StoredCubes.Extract(archive, sha256, Silos.DirectoryOf(name));
        await Check(await Silos.Client.OpenCubeAsync<Specimen>(name));
    }

    [Test]
    public async Task The_present_format_opens_whole()
    {
        string name = Silos.Add<Specimen>(Options);
        ClusterCube<Specimen> cube = await Silos.Client.OpenCubeAsync<Specimen>(name);
        await Write(cube);
        foreach (string region in (await cube.Connection.Refresh(default)).Regions)
        {
            await Silos.Client.GetGrain<IRegionGrain>($"{name}/{region}").Cast<Orleans.Core.Internal.IGrainManagementExtension>().DeactivateOnIdle();
        }

        await Check(cube);
        StoredCubes.Keep(Silos.DirectoryOf(name), "cluster");
    }

    private static async Task Write(ClusterCube<Specimen> cube)
    {
        await cube.AddRangeAsync(Rows[..200], writeId: Ids[0]);
        Assert.That(await cube.ReplaceAsync(r => r.Id < 20, Rows[200..], writeId: Ids[1]), Is.EqualTo(20));
    }

    private static async Task Check(ClusterCube<Specimen> cube)
    {
        // The regions know these writes, so repeating them changes nothing.
        await Write(cube);
        Assert.That(cube.Regions(), Is.GreaterThan(3));
        Assert.That(cube.AsEnumerable().OrderBy(row => row.Id).Select(row => row.Exact()), Is.EqualTo(Rows[20..].Select(row => row.Exact())));

        // The map leads to each row's one region.
        foreach (Specimen row in Rows[20..].Where(row => row.Id % 20 == 0))
        {
            Linq.Schema.RowBatch batch = new(cube.Connection.Schema.Columns);
            Linq.Schema.RowShredder<Specimen>.Append(batch, row);
            string region = cube.Connection.Map.Route(batch, [0]).Single().Region;
            Question question = new([], [cube.Connection.Schema.Columns[0]], null);
            Messenger messenger = cube.Connection.Messenger;
            var page = Page.Read(await messenger.Send(region, messenger.Request(Verb.Ask, writer => question.Write(writer, _ => null)), default), cube.Connection.Schema.Columns);
            Assert.That(((int[])page.Rows.Values[0])[..page.Rows.Count], Does.Contain(row.Id));
        }
    }
}
