using Grasshopper.Cluster.Maps;
using Grasshopper.Cluster.Ownership;
using Grasshopper.Cluster.Wire;
using Grasshopper.Linq;
using Grasshopper.Linq.Format;
using Grasshopper.Storage.Faster;

namespace Grasshopper.Cluster.Serving;

/// <summary>Keeps a cube's region map, as the manifest of a store that has no logs.</summary>
internal sealed class MapKeeper(ServedCube cube, Claim claim, FasterStore store, RegionMap map) : Owner(claim)
{
    private const string Signature = "Grasshopper region map";

    private readonly Lock _lock = new();

    public static MapKeeper Open(ServedCube cube)
    {
        CubeCreator.CreateIfMissing(cube);
        return Open(cube.Home.Map, cube, claim =>
        {
            FasterStore store = claim.OpenStore();
            try
            {
                ByteReader reader = store.ReadManifest()!;
                reader.Require(reader.ReadString() == Signature, "it holds no region map");
                var map = RegionMap.Read(reader, cube.Schema.Columns);
                reader.RequireEnd();
                Sweep(cube.Home, map);
                return new MapKeeper(cube, claim, store, map);
            }
            catch
            {
                store.Dispose();
                throw;
            }
        });
    }

    public static void Write(FasterStore store, RegionMap map)
    {
        ByteWriter writer = new();
        writer.WriteString(Signature);
        map.Write(writer);
        store.WriteManifest(writer.Written);
    }

    public override void Dispose() => store.Dispose();

    protected override Task<byte[]> Handle(Verb verb, ByteReader body, CancellationToken cancellation)
    {
        body.Require(verb is Verb.ReadMap or Verb.Publish, "the map knows no such request");
        lock (_lock)
        {
            VerifyCurrent();
            if (verb == Verb.Publish)
            {
                Enter(RegionMap.Read(body, cube.Schema.Columns));
            }

            return Task.FromResult(Envelope.Reply(verb == Verb.ReadMap ? map.Write : null));
        }
    }

    // A region deletes itself after it has split, and the children of its failed attempts, unless its silo is lost first.
    private static void Sweep(CubeHome home, RegionMap map)
    {
        string[] parents = [.. map.Nodes.Where(node => node is { Cut: not null, Id.Length: > 0 }).Select(node => node.Id)];
        IReadOnlyList<string> present = home.ListRegions();
        foreach (string id in present.Intersect(parents).Union(RegionId.Children(present, parents)).Except(map.Regions))
        {
            CubeHome.TryDelete(home.Region(id));
        }
    }

    // The region deletes its rows on hearing that this is done, so a map that does not know it must refuse.
    private void Enter(RegionMap split)
    {
        RegionMap node = map.Find(split.Id)
            ?? throw new CubeException($"The map in '{cube.Location}' has no region {split.Id}. Check that every silo has the same storage there.");
        if (node.Cut is null)
        {
            Commit(() => Write(store, map.With(split)));
            map = map.With(split);
        }
    }
}
