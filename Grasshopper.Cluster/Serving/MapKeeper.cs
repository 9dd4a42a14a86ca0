using Grasshopper.Cluster.Maps;
using Grasshopper.Cluster.Ownership;
using Grasshopper.Cluster.Wire;
using Grasshopper.Linq;
using Grasshopper.Linq.Format;
using Grasshopper.Storage.Faster;

namespace Grasshopper.Cluster.Serving;

/// <summary>Keeps a cube's region map, as the manifest of a store that has no logs. It also creates the cube.</summary>
internal sealed class MapKeeper(ServedCube cube, Claim claim, FasterStore store, RegionMap map) : Owner(claim)
{
    private const string Signature = "Grasshopper region map";
    private const string UnfinishedSuffix = ".unfinished";

    private readonly Lock _lock = new();

    public static MapKeeper Open(ServedCube cube)
    {
        if (!Directory.Exists(cube.Home.Location))
        {
            Create(cube);
        }

        return Open(cube.Home.Map, cube, claim =>
        {
            FasterStore store = claim.OpenStore();
            try
            {
                ByteReader reader = store.ReadManifest() ?? throw new CubeCorruptException(store.Name, "it holds no region map");
                reader.Require(reader.ReadString() == Signature, "it holds no region map");
                var map = RegionMap.Read(reader, cube.Schema.Columns);
                reader.RequireEnd();

                // A region deletes itself after it has split, unless its silo is lost first.
                foreach (string id in map.Nodes.Where(node => node.Cut is not null).Select(node => node.Id).Intersect(cube.Home.ListRegions()))
                {
                    CubeHome.TryDelete(cube.Home.Region(id));
                }

                return new MapKeeper(cube, claim, store, map);
            }
            catch
            {
                store.Dispose();
                throw;
            }
        });
    }

    public override void Dispose() => store.Dispose();

    protected override Task<byte[]> Handle(Verb verb, ByteReader body, CancellationToken cancellation)
    {
        body.Require(verb is Verb.ReadMap or Verb.Publish, "the map knows no such request");
        lock (_lock)
        {
            VerifyCurrent();
            if (verb == Verb.Publish && RegionMap.Read(body, cube.Schema.Columns) is var split && map.Find(split.Id) is { Cut: null })
            {
                Commit(() => Write(store, map.With(split)));
                map = map.With(split);
            }

            return Task.FromResult(Envelope.Reply(verb == Verb.ReadMap ? map.Write : null));
        }
    }

    // The cube is built aside and renamed into place, so it appears whole, and only once however many silos try.
    private static void Create(ServedCube cube)
    {
        CubeHome aside = cube.Home with { Location = Path.Combine(cube.Location, $"{Guid.NewGuid():N}{UnfinishedSuffix}") };
        string? stranger = new CubeDirectory(aside.Disk, cube.Location).List().Find(name => name != CubeHome.Name && !name.EndsWith(UnfinishedSuffix, StringComparison.Ordinal));
        if (stranger is not null || !Directory.Exists(cube.Location))
        {
            throw new CubeException($"'{cube.Location}' {(stranger is null ? "cannot be reached" : $"holds files that are not a cluster's, such as '{stranger}'")}. Give the cube an empty directory.");
        }

        try
        {
            RegionMap root = new(RegionId.NewRoot());
            cube.CreateRegion(aside.Region(root.Id), _ => { }, Ledger.Entry(split: null));
            using (FasterStore store = Claim.Create(aside.Map, aside.Disk).OpenStore())
            {
                Write(store, root);
            }

            Directory.Move(aside.Location, cube.Home.Location);
        }
        catch (IOException) when (Directory.Exists(cube.Home.Location))
        {
        }
        finally
        {
            CubeHome.TryDelete(aside.Location);
        }

        aside.Disk.SyncDirectory(cube.Location);
    }

    private static void Write(FasterStore store, RegionMap map)
    {
        ByteWriter writer = new();
        writer.WriteString(Signature);
        map.Write(writer);
        store.WriteManifest(writer.Written);
    }
}
