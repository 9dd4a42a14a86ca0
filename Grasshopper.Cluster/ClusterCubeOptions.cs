using Grasshopper.Linq;

namespace Grasshopper.Cluster;

/// <summary>How a client uses a cube in a cluster.</summary>
public sealed record ClusterCubeOptions
{
    /// <summary>
    /// How long a request to one region is tried again after it first fails or times out, before <see cref="CubeException"/> is thrown;
    /// above zero. It should exceed the time that the cluster takes to declare a silo dead, and that a region takes to scan, split or
    /// compact. The default is two minutes.
    /// </summary>
    public TimeSpan RetryTimeout
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(value, TimeSpan.Zero, nameof(RetryTimeout));
            field = value;
        }
    } = TimeSpan.FromMinutes(2);

    /// <summary>Makes a query throw <see cref="CubeException"/> if it has a filter and no part of that can hop.</summary>
    public bool RequireHop { get; init; }

    /// <summary>The most rows in a batch. A retry must cut the same batches, so a release cannot change this.</summary>
    internal int BatchRows { get; init; } = 1 << 18;
}
