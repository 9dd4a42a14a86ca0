using Grasshopper.Linq;
using Grasshopper.Storage.Faster.Files;

namespace Grasshopper.Cluster;

/// <summary>How a silo runs the regions of a cube. Nothing here is stored. Give every silo the same values.</summary>
public sealed record RegionOptions
{
    /// <summary>
    /// How many regions the first load is cut into, from 1 to 1,024. The default is 16. A load with fewer than 64 rows for each
    /// gets fewer, and one that would fill them beyond half of <see cref="MaxRows"/> gets more.
    /// </summary>
    public int InitialRegions
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfNegativeOrZero(value, nameof(InitialRegions));
            ArgumentOutOfRangeException.ThrowIfGreaterThan(value, MostParts, nameof(InitialRegions));
            field = value;
        }
    } = 16;

    /// <summary>A region that has more rows than this splits; at least 2. The default is 16 million.</summary>
    public long MaxRows
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(value, 2, nameof(MaxRows));
            field = value;
        }
    } = 16_000_000;

    /// <summary>
    /// The options of each region's cube. The <see cref="CubeOptions.MemoryBudget"/> is for all the regions on a silo together, the
    /// <see cref="CubeOptions.Layout"/> also orders the cuts, and <see cref="CubeOptions.RequireHop"/> is left to the client.
    /// </summary>
    public CubeOptions Cube
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(Cube));
    } = new();

    /// <summary>The most regions that one split makes.</summary>
    internal static int MostParts => 1024;

    /// <summary>The fewest rows of a first load for each region that it makes.</summary>
    internal static int LeastRows => 64;

    internal IFileSystem Disk { get; init; } = DiskFileSystem.Instance;

    /// <summary>How many regions scan at once on a silo. Some will be waiting for the disk.</summary>
    internal int ScansAtOnce { get; init; } = 2 * Environment.ProcessorCount;

    /// <summary>How many of its latest writes a region remembers.</summary>
    internal int Receipts { get; init; } = 1 << 16;
}
