using Grasshopper.Storage.Faster.Files;

namespace Grasshopper.Cluster.Serving;

/// <summary>Where a cube's map and regions lie in the shared storage.</summary>
internal sealed record CubeHome(string Location, IFileSystem Disk)
{
    public const string Name = "cluster";

    public string Map => Path.Combine(Location, "map");

    private string Regions => Path.Combine(Location, "regions");

    /// <summary>Removes a directory that nothing needs. If that fails, it only takes up space.</summary>
    public static void TryDelete(string directory)
    {
        try
        {
            Directory.Delete(directory, recursive: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
        }
    }

    public string Region(string id) => Path.Combine(Regions, id);

    public IReadOnlyList<string> ListRegions() => Disk.List(Regions);
}
