using System.Diagnostics;
using Grasshopper.Cluster.Maps;
using Grasshopper.Linq;
using Grasshopper.Linq.Format;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Cluster.Wire;

/// <summary>Sends requests to the grains of one cube, again and again while a silo is away.</summary>
/// <param name="grains">The cluster.</param>
/// <param name="cube">The cube's name.</param>
/// <param name="columns">The caller's columns.</param>
/// <param name="patience">How long to go on after a first failure. Zero leaves the retrying to whoever asked the caller.</param>
internal sealed class Messenger(IGrainFactory grains, string cube, Column[] columns, TimeSpan patience)
{
    private readonly Envelope _envelope = new(cube, columns);

    public string Cube => cube;

    public byte[] Request(Verb verb, Action<ByteWriter>? body = null) => _envelope.Request(verb, body);

    /// <summary>For a request that may safely arrive twice.</summary>
    public Task<ByteReader> Send(string region, byte[] request, CancellationToken cancellation) =>
        Persist(() => SendOnce(region, request, cancellation), cancellation);

    /// <exception cref="UnavailableException">No answer came.</exception>
    public Task<ByteReader> SendOnce(string region, byte[] request, CancellationToken cancellation) =>
        Call(() => grains.GetGrain<IRegionGrain>($"{cube}/{region}").Call(request, cancellation), cancellation);

    public async Task<RegionMap> ReadMap(CancellationToken cancellation) =>
        RegionMap.Read(await SendToMap(Request(Verb.ReadMap), cancellation).ConfigureAwait(false), columns);

    public Task Publish(RegionMap split) => SendToMap(Request(Verb.Publish, split.Write), CancellationToken.None);

    // The call starts on the thread pool, so that a caller who blocks a grain's scheduler does not block the reply.
    private static async Task<ByteReader> Call(Func<Task<byte[]>> call, CancellationToken cancellation)
    {
        byte[] reply;
        try
        {
            reply = await Task.Run(call, cancellation).WaitAsync(cancellation).ConfigureAwait(false);
        }
        catch (Exception error) when (error is OrleansException or TimeoutException or OperationCanceledException)
        {
            cancellation.ThrowIfCancellationRequested();
            throw new UnavailableException(error.Message, error);
        }

        return Envelope.OpenReply(reply);
    }

    private Task<ByteReader> SendToMap(byte[] request, CancellationToken cancellation) =>
        Persist(() => Call(() => grains.GetGrain<IMapGrain>(cube).Call(request, cancellation), cancellation), cancellation);

    private async Task<ByteReader> Persist(Func<Task<ByteReader>> send, CancellationToken cancellation)
    {
        Stopwatch? failing = null;
        for (int pause = 10; ; pause = Math.Min(2 * pause, 1000))
        {
            try
            {
                return await send().ConfigureAwait(false);
            }
            catch (UnavailableException error) when (patience > TimeSpan.Zero)
            {
                if ((failing ??= Stopwatch.StartNew()).Elapsed > patience)
                {
                    throw new CubeException($"A part of the cube '{cube}' did not answer for {patience.TotalSeconds:0.#} s: {error.Message}", error.InnerException);
                }
            }

            await Task.Delay(Random.Shared.Next(pause / 2, pause), cancellation).ConfigureAwait(false);
        }
    }
}
