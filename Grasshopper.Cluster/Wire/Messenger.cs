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

    private delegate Task<byte[]> GrainCall(long ticket, byte[] request, CancellationToken cancellation);

    public string Cube => cube;

    private IMapGrain Map => grains.GetGrain<IMapGrain>(cube);

    public byte[] Request(Verb verb, Action<ByteWriter>? body = null) => _envelope.Request(verb, body);

    /// <summary>For a request that may safely arrive twice.</summary>
    public Task<ByteReader> Send(string region, byte[] request, CancellationToken cancellation) => Persist(Region(region).Call, request, cancellation);

    /// <exception cref="UnavailableException">No answer came.</exception>
    public Task<ByteReader> SendOnce(string region, byte[] request, CancellationToken cancellation) =>
        Attempt(Region(region).Call, Random.Shared.NextInt64(), request, cancellation);

    public async Task<RegionMap> ReadMap(CancellationToken cancellation) =>
        RegionMap.Read(await Persist(Map.Call, Request(Verb.ReadMap), cancellation).ConfigureAwait(false), columns);

    public Task Publish(RegionMap split) => Persist(Map.Call, Request(Verb.Publish, split.Write), CancellationToken.None);

    // The call starts on the thread pool, so that a caller who blocks a grain's scheduler does not block the reply.
    private static async Task<ByteReader> Attempt(GrainCall call, long ticket, byte[] request, CancellationToken cancellation)
    {
        byte[] reply;
        try
        {
            reply = await Task.Run(() => call(ticket, request, cancellation), cancellation).WaitAsync(cancellation).ConfigureAwait(false);
        }
        catch (Exception error) when (MayPass(error))
        {
            cancellation.ThrowIfCancellationRequested();
            throw new UnavailableException(error.Message, error);
        }

        return Envelope.OpenReply(reply);
    }

    // Our grains refuse in their replies. Orleans hands on whatever stopped it from placing or reaching one, of any type, such as a
    // socket's error or a database's. Only an application's call filter that denies access, or a disposed client, is final.
    private static bool MayPass(Exception error) => error is not (UnauthorizedAccessException or ObjectDisposedException { ObjectName: "OutsideRuntimeClient" });

    private IRegionGrain Region(string id) => grains.GetGrain<IRegionGrain>($"{cube}/{id}");

    private async Task<ByteReader> Persist(GrainCall call, byte[] request, CancellationToken cancellation)
    {
        long ticket = Random.Shared.NextInt64();
        Stopwatch? failing = null;
        for (int pause = 10; ; pause = Math.Min(2 * pause, 1000))
        {
            try
            {
                return await Attempt(call, ticket, request, cancellation).ConfigureAwait(false);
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
