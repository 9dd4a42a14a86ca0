using Grasshopper.Cluster.Maps;
using Grasshopper.Cluster.Ownership;
using Grasshopper.Linq;
using Grasshopper.Storage.Faster;

namespace Grasshopper.Cluster.Serving;

/// <summary>Creates a cube of one empty region. It is built aside and renamed into place, so it appears whole, and only once however many silos try.</summary>
internal static class CubeCreator
{
    private const string UnfinishedSuffix = ".unfinished";

    public static void CreateIfMissing(ServedCube cube)
    {
        try
        {
            if (!Directory.Exists(cube.Home.Location))
            {
                Create(cube);
            }

            // The silo that created the cube may have been lost before this step. Any other attempt has failed by now, or will.
            cube.Options.Disk.SyncDirectory(cube.Location);
            foreach (string name in cube.Options.Disk.List(cube.Location).Where(IsUnfinished))
            {
                CubeHome.TryDelete(Path.Combine(cube.Location, name));
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new CubeException($"Could not open '{cube.Location}': {error.Message}", error);
        }
    }

    private static bool IsUnfinished(string name) => name.EndsWith(UnfinishedSuffix, StringComparison.Ordinal) && Guid.TryParseExact(name[..^UnfinishedSuffix.Length], "N", out _);

    private static void Create(ServedCube cube)
    {
        CubeHome aside = cube.Home with { Location = Path.Combine(cube.Location, $"{Guid.NewGuid():N}{UnfinishedSuffix}") };
        if (!Directory.Exists(cube.Location))
        {
            throw new CubeException($"The directory '{cube.Location}' cannot be reached. Check that the shared storage is mounted.");
        }

        if (new CubeDirectory(aside.Disk, cube.Location).List().Find(name => name != CubeHome.Name && !IsUnfinished(name)) is { } stranger)
        {
            throw new CubeException($"'{cube.Location}' holds files that are not a cluster's, such as '{stranger}'. Give the cube an empty directory.");
        }

        try
        {
            RegionMap root = new(RegionId.NewRoot());
            cube.CreateRegion(aside.Region(root.Id), _ => { }, Ledger.Entry(split: null));
            using (FasterStore store = Claim.CreateStore(aside.Map, aside.Disk))
            {
                MapKeeper.Write(store, root);
            }

            Directory.Move(aside.Location, cube.Home.Location);
        }
        catch (Exception error) when (error is IOException or CubeException && Directory.Exists(cube.Home.Location))
        {
            // Another silo was first, and may have deleted this attempt.
        }
        finally
        {
            CubeHome.TryDelete(aside.Location);
        }
    }
}
