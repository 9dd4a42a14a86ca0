using Orleans.Concurrency;

namespace Grasshopper.Cluster.Wire;

/// <summary>
/// A region, keyed by its cube's name, a slash and its id. Only bytes pass, in the forms of <see cref="Envelope"/>. The ticket is
/// random, and the same for each attempt at one request.
/// </summary>
[Alias("Grasshopper.Region")]
internal interface IRegionGrain : IGrainWithStringKey
{
    [Alias("Call")]
    [return: Immutable]
    Task<byte[]> Call(long ticket, [Immutable] byte[] request, CancellationToken cancellationToken);
}

/// <summary>The keeper of a cube's region map, keyed by the cube's name.</summary>
[Alias("Grasshopper.Map")]
internal interface IMapGrain : IGrainWithStringKey
{
    [Alias("Call")]
    [return: Immutable]
    Task<byte[]> Call(long ticket, [Immutable] byte[] request, CancellationToken cancellationToken);
}
