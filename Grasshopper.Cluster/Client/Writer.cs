using System.Collections.Concurrent;
using Grasshopper.Cluster.Maps;
using Grasshopper.Cluster.Wire;
using Grasshopper.Linq;
using Grasshopper.Linq.Aggregation;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Cluster.Client;

/// <summary>
/// Carries out one write. Each batch goes to all its regions before the next begins, and a deletion goes with the first. A region
/// gets its whole share of a batch in one message, so its receipt covers its part of the space, however that is split later.
/// </summary>
internal sealed class Writer(Connection connection, Guid id, CancellationToken cancellation)
{
    private const int RegionsAtOnce = 32;

    // A value that arrives between the fetching of a region's values and the deletion makes the region refuse that.
    private const int DeleteAttempts = 5;

    private readonly ConcurrentDictionary<Receipt, long> _deleted = [];
    private readonly Lock _userCode = new();

    /// <returns>The number of rows deleted.</returns>
    public async Task<long> Write(ScanRequest? deletion, Load load, IProgress<long>? progress)
    {
        if (deletion is not null)
        {
            RequireExact(deletion);
        }

        await Divide(load).ConfigureAwait(false);
        (int index, long written) = (0, 0);
        try
        {
            foreach ((RowBatch rows, uint checksum) in load.Batches())
            {
                Filter[]? filters = index == 0 ? deletion?.Conjuncts.Select(conjunct => conjunct.Filter).ToArray() : null;
                uint whole = filters is null ? checksum : checksum ^ FilterFormat.Checksum(new Filter.And(filters));
                await Send(connection.Map, new(WriteKey.Of(id, index++), whole, filters, rows)).ConfigureAwait(false);
                progress?.Report(written += rows.Count);
            }
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            throw new IncompleteWriteException(id, error);
        }

        return _deleted.Values.Sum();
    }

    // Asks every region before any deletes a row. One that answers a count with rows cannot settle the predicate.
    private void RequireExact(ScanRequest deletion)
    {
        if (Pushdown.Of(new TotalSink(new CountAccumulator()), deletion.Conjuncts) is not { } count
            || (deletion.Conjuncts.Any(ClusterTarget.MayDoubt) && new Inquiry(connection, deletion, [], count).Pages().Any(page => page.States is null)))
        {
            throw new NotSupportedException(
                "The regions cannot settle this predicate without running your code on rows, so nothing was written. Compare members with values, " +
                "or use a function of one dimension that has at most 65,536 values in a region and throws on none of them.");
        }
    }

    private async Task Divide(Load load)
    {
        if (connection.Map is { Cut: null } only && load.Count >= 2 * RegionOptions.LeastRows)
        {
            try
            {
                await connection.Messenger.Send(only.Id, connection.Messenger.Request(Verb.Divide, writer =>
                {
                    writer.WriteCount(load.Count);
                    load.Sample.Write(writer);
                }), cancellation).ConfigureAwait(false);
            }
            catch (MovedException)
            {
                // Another load was first, or this request arrived twice.
            }

            await connection.Refresh(cancellation).ConfigureAwait(false);
        }
    }

    private Task Send(RegionMap tree, WritePart batch)
    {
        var shares = tree.Route(batch.Rows, [.. Enumerable.Range(0, batch.Rows.Count)]).ToDictionary();
        IEnumerable<string> regions = shares.Keys.Union(batch.Deletion is null ? [] : tree.Select(new Filter.And(batch.Deletion)));
        return Parallel.ForEachAsync(regions, new ParallelOptions { MaxDegreeOfParallelism = RegionsAtOnce, CancellationToken = cancellation }, async (region, _) =>
        {
            WritePart part = batch with { Rows = batch.Rows.Pick(shares.GetValueOrDefault(region, [])) };
            try
            {
                Receipt receipt = await Send(region, part).ConfigureAwait(false);
                _deleted[receipt] = receipt.Deleted;
            }
            catch (MovedException)
            {
                await Send(await connection.Successors(region, cancellation).ConfigureAwait(false), part).ConfigureAwait(false);
            }
        });
    }

    private async Task<Receipt> Send(string region, WritePart part)
    {
        for (int attempt = 1; ; attempt++)
        {
            Evaluator evaluator = await connection.FetchValues(region, [.. Evaluator.Needs(part.Deletion ?? [])], new(), cancellation).ConfigureAwait(false);
            byte[] request = connection.Messenger.Request(Verb.Write, writer => part.Write(writer, predicate =>
            {
                lock (_userCode)
                {
                    return evaluator.Decide(predicate);
                }
            }));
            try
            {
                return Receipt.Read(await connection.Messenger.Send(region, request, cancellation).ConfigureAwait(false));
            }
            catch (InexactException) when (attempt < DeleteAttempts)
            {
            }
        }
    }
}
