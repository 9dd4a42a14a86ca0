using Grasshopper.Cluster.Maps;
using Grasshopper.Cluster.Wire;
using Grasshopper.Linq;
using Grasshopper.Linq.Format;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Cluster.Client;

/// <summary>
/// A client's link to one cube. Its map may be out of date at any time, which is safe: a region that has split refuses every
/// request, and the client then asks the regions that took its place.
/// </summary>
internal sealed class Connection(Messenger messenger, RowSchema schema, ClusterCubeOptions options, RegionMap map)
{
    private const int CompactionsAtOnce = 4;

    private volatile RegionMap _map = map;

    public Messenger Messenger => messenger;

    public RowSchema Schema => schema;

    public ClusterCubeOptions Options => options;

    public RegionMap Map => _map;

    public static async Task<Connection> Open(IGrainFactory grains, string name, RowSchema schema, ClusterCubeOptions options, CancellationToken cancellation)
    {
        Messenger messenger = new(grains, name, schema.Columns, options.RetryTimeout);
        return new(messenger, schema, options, await messenger.ReadMap(cancellation).ConfigureAwait(false));
    }

    public async Task<RegionMap> Refresh(CancellationToken cancellation)
    {
        RegionMap latest = await messenger.ReadMap(cancellation).ConfigureAwait(false);
        return latest.Id == _map.Id ? _map = latest
            : throw new CubeException($"The cube '{messenger.Cube}' is not the one that was opened. Check that every silo has the same storage, and open it again.");
    }

    /// <summary>The tree that took the place of a region that has split.</summary>
    public async Task<RegionMap> Successors(string region, CancellationToken cancellation) =>
        _map.Find(region) is { Cut: not null } known ? known
        : (await Refresh(cancellation).ConfigureAwait(false)).Find(region) is { Cut: not null } split ? split
        : throw new CubeException($"The region {region} of the cube '{messenger.Cube}' has split, but the map does not show it. Restore the cube from a backup.");

    public async Task Compact(CancellationToken cancellation) => await Compact(await Refresh(cancellation).ConfigureAwait(false), cancellation).ConfigureAwait(false);

    /// <summary>Fetches the distinct values that a region has of some columns, for the caller's code to run on.</summary>
    public async Task<Evaluator> FetchValues(string region, Column[] columns, Traffic traffic, CancellationToken cancellation)
    {
        Dictionary<Column, Array> values = [];
        try
        {
            if (columns.Length > 0)
            {
                byte[] request = messenger.Request(Verb.Values, writer => writer.WriteColumns(columns));
                ByteReader reply = await messenger.Send(region, request, cancellation).ConfigureAwait(false);
                traffic.Add(request.Length + reply.Remaining);
                foreach (Column column in columns.Where(_ => reply.ReadFlag()))
                {
                    values[column] = reply.ReadValues(column);
                }
            }
        }
        catch (MovedException)
        {
            // The request that needs them will be refused too.
        }

        return new(values, schema.Columns.Length, cancellation);
    }

    private Task Compact(RegionMap tree, CancellationToken cancellation) =>
        Parallel.ForEachAsync(tree.Regions, new ParallelOptions { MaxDegreeOfParallelism = CompactionsAtOnce, CancellationToken = cancellation }, async (region, token) =>
        {
            try
            {
                await messenger.Send(region, messenger.Request(Verb.Compact), token).ConfigureAwait(false);
            }
            catch (MovedException)
            {
                await Compact(await Successors(region, token).ConfigureAwait(false), token).ConfigureAwait(false);
            }
        });
}
