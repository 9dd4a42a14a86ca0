using Grasshopper.Cluster.Wire;
using Grasshopper.Linq;
using Grasshopper.Linq.Format;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using Orleans.Placement;

namespace Grasshopper.Cluster.Serving;

/// <summary>
/// A grain that owns a store. It only hands calls to the thread pool, so no scan or sync holds up its scheduler. An activation
/// opens its store once: one that has lost it ends, and never takes it back.
/// </summary>
internal abstract class OwnerGrain(ILogger logger) : Grain
{
    private readonly RunningCalls _calls = new();
    private Task<Owner>? _opening;

    public async Task<byte[]> Call(long ticket, byte[] request, CancellationToken cancellationToken)
    {
        try
        {
            return await _calls.Join(ticket, cancellation => Reply(request, cancellation), cancellationToken);
        }
        finally
        {
            // Orleans lets the running calls finish, and keeps any others for the next activation.
            if (_opening is { IsCompleted: true } && (!_opening.IsCompletedSuccessfully || _opening.Result.IsBroken || (_calls.IsEmpty && _opening.Result.IsDrained)))
            {
                DeactivateOnIdle();
            }
        }
    }

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        if (_opening is not null)
        {
            await ((Task)_opening).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
            await (_opening.IsCompletedSuccessfully ? Task.Run(_opening.Result.Dispose, CancellationToken.None) : Task.CompletedTask);
        }
    }

    protected abstract Task<Owner> Open(ServedCube cube, string id);

    private async Task<byte[]> Reply(byte[] request, CancellationToken cancellation)
    {
        string key = this.GetPrimaryKeyString();
        try
        {
            string[] names = key.Split('/', 2);
            ServedCube cube = ServiceProvider.GetKeyedService<ServedCube>(names[0])
                ?? throw new CubeException($"The silo {RuntimeIdentity} serves no cube named '{names[0]}'. Call AddCube on every silo.");
            (Verb verb, ByteReader body) = cube.Envelope.OpenRequest(request);
            Owner owner = await (_opening ??= Task.Run(() => Open(cube, names[^1]), CancellationToken.None));
            return await Task.Run(() => owner.Serve(verb, body, cancellation), cancellation);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            if (error is not (MovedException or InexactException))
            {
                Log.Refused(logger, key, error);
            }

            return Envelope.Refusal(error);
        }
    }
}

[Reentrant]
[ActivationCountBasedPlacement]
[GrainType("grasshopper-region")]
internal sealed class RegionGrain(IGrainFactory grains, ILogger<RegionGrain> logger) : OwnerGrain(logger), IRegionGrain
{
    private readonly ILogger _logger = logger;

    protected override async Task<Owner> Open(ServedCube cube, string id) =>
        await Region.Open(cube, id, new Messenger(grains, cube.Name, cube.Schema.Columns, TimeSpan.Zero), _logger);
}

[Reentrant]
[GrainType("grasshopper-map")]
internal sealed class MapGrain(ILogger<MapGrain> logger) : OwnerGrain(logger), IMapGrain
{
    protected override Task<Owner> Open(ServedCube cube, string id) => Task.FromResult<Owner>(MapKeeper.Open(cube));
}
