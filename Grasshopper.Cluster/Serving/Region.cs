using Grasshopper.Cluster.Maps;
using Grasshopper.Cluster.Ownership;
using Grasshopper.Cluster.Wire;
using Grasshopper.Linq;
using Grasshopper.Linq.Format;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;
using Grasshopper.Linq.Storage;
using Grasshopper.Linq.Writing;
using Microsoft.Extensions.Logging;

namespace Grasshopper.Cluster.Serving;

/// <summary>
/// One open region. Queries run side by side, each on a snapshot. Writes and splits take turns. A split is committed here, where it
/// is fenced with the writes, and only then does the map hear of it, from this owner or from the next.
/// </summary>
internal sealed class Region : Owner
{
    private readonly ServedCube _cube;
    private readonly string _id;
    private readonly RegionMap _map;
    private readonly Messenger _messenger;
    private readonly ILogger _logger;
    private readonly Ledger _ledger;
    private readonly Engine _engine;
    private readonly Splitter _splitter;
    private readonly Cursors _cursors = new();
    private readonly SemaphoreSlim _turn = new(1);
    private volatile RegionMap? _split;
    private volatile bool _isPublished;

    private Region(ServedCube cube, string id, RegionMap map, Messenger messenger, ILogger logger, Claim claim)
        : base(claim)
    {
        (_cube, _id, _map, _messenger, _logger, _ledger) = (cube, id, map, messenger, logger, new Ledger(cube));
        _engine = cube.OpenEngine(claim.OpenStore(), _ledger);
        try
        {
            // The last owner may still append to the old write-ahead log.
            _engine.Checkpoint();
            _engine.Resources.Telemetry.MergeFailed += error => Log.Unfinished(logger, cube.Name, id, "merge", error);
            _split = _ledger.Split;
            _splitter = new(cube, id, map.PathTo(id)!, _engine, claim);
            _splitter.DeleteOrphans(_split);
        }
        catch
        {
            _engine.Dispose();
            throw;
        }
    }

    public override bool IsDrained => _isPublished && _cursors.IsEmpty;

    private Column[] Columns => _cube.Schema.Columns;

    public static async Task<Region> Open(ServedCube cube, string id, Messenger messenger, ILogger logger)
    {
        RegionMap map = await ReadMap().ConfigureAwait(false);
        try
        {
            return Open(cube.Home.Region(id), cube, claim => new Region(cube, id, map, messenger, logger, claim));
        }
        catch (CubeCorruptException) when (!Directory.Exists(cube.Home.Location))
        {
            throw new CubeException($"A silo finds no cube in '{cube.Location}', where another has one. Check that every silo has the same storage mounted there.");
        }
        catch (CubeCorruptException)
        {
            // Its files are rightly gone if it has split meanwhile.
            await ReadMap().ConfigureAwait(false);
            throw;
        }

        async Task<RegionMap> ReadMap() => await messenger.ReadMap(CancellationToken.None).ConfigureAwait(false) is var latest && latest.Find(id) is { } node
            ? node.Cut is null ? latest : throw new MovedException()
            : throw new CubeException($"The map in '{cube.Location}' has no region {id}. Check that every silo has the same storage there, and open the cube again.");
    }

    public override void Dispose()
    {
        _cursors.Dispose();
        _engine.Dispose();
        if (_isPublished)
        {
            CubeHome.TryDelete(_cube.Home.Region(_id));
        }
    }

    protected override async Task<byte[]> Handle(Verb verb, ByteReader body, CancellationToken cancellation)
    {
        switch (verb)
        {
            case Verb.Next:
                return await _cube.Scans.Run(() => _cursors.Advance(body.ReadLong(), cancellation), cancellation).ConfigureAwait(false);
            case Verb.Close:
                _cursors.Close(body.ReadLong());
                return Envelope.Reply();
            case Verb.Write or Verb.Divide:
                return await InTurn(verb, body, cancellation).ConfigureAwait(false);
            case Verb.Compact:
                await RequireCurrent().ConfigureAwait(false);
                _engine.Compact(null, cancellation);
                return Envelope.Reply();
        }

        using Snapshot snapshot = _engine.Acquire();
        await RequireCurrent().ConfigureAwait(false);
        return await _cube.Scans.Run(() => Read(verb, body, snapshot, cancellation), cancellation).ConfigureAwait(false);
    }

    private byte[] Read(Verb verb, ByteReader body, Snapshot snapshot, CancellationToken cancellation)
    {
        body.Require(verb is Verb.Ask or Verb.Values or Verb.Estimate, "a region knows no such request");
        return verb switch
        {
            Verb.Ask => _cursors.Start(new Answer(snapshot, _engine.Resources.Scans, Question.Read(body, Columns)), cancellation),
            Verb.Values => Envelope.Reply(writer => DistinctValues.Write(writer, snapshot.Segments, body.ReadColumns(Columns))),
            _ => Envelope.Reply(HopCosts.Of(snapshot.Segments, Answer.Request(_engine.Resources.Scans, Question.Read(body, Columns), cancellation)).Write),
        };
    }

    private async Task RequireCurrent()
    {
        if (!_isPublished)
        {
            VerifyCurrent();
        }

        if (_split is not null)
        {
            await Publish().ConfigureAwait(false);
            throw new MovedException();
        }
    }

    private async Task<byte[]> InTurn(Verb verb, ByteReader body, CancellationToken cancellation)
    {
        await _turn.WaitAsync(cancellation).ConfigureAwait(false);
        try
        {
            await RequireCurrent().ConfigureAwait(false);
            if (verb == Verb.Divide)
            {
                await Split(_splitter.PlanFirst(body)).ConfigureAwait(false);
                return Envelope.Reply();
            }

            Receipt receipt = Write(WritePart.Read(body, Columns));
            try
            {
                await Split(_splitter.PlanIfOutgrown()).ConfigureAwait(false);
            }
            catch (Exception error) when (error is CubeException or IOException)
            {
                // The write is durable, whatever became of the split.
                Log.Unfinished(_logger, _cube.Name, _id, "split", error);
            }

            return Envelope.Reply(receipt.Write);
        }
        finally
        {
            _turn.Release();
        }
    }

    private Receipt Write(WritePart part)
    {
        if (_ledger.Find(part.Key, part.Checksum) is { } known)
        {
            return known;
        }

        // Queries would skip this region when they look for such a row.
        if (_map.Route(part.Rows, [.. Enumerable.Range(0, part.Rows.Count)]).Any(share => share.Region != _id))
        {
            throw new CubeException($"A row was sent to the region {_id}, where it does not belong. Nothing was written there.");
        }

        Receipt receipt = default;
        ScanRequest? deletion = part.Deletion is null ? null : new(_engine.Resources.Scans, Answer.Exactly(part.Deletion), CancellationToken.None);
        Commit(() => _engine.Write(
            deletion,
            loader => loader.Rows.Append(part.Rows),
            deleted => Ledger.Entry(part.Key, receipt = new(part.Checksum, deleted, deleted > 0 ? Random.Shared.NextInt64() : 0))));
        return receipt;
    }

    private async Task Split(RegionMap? plan)
    {
        if (plan is not null)
        {
            long rows = await _cube.Splits.Run(() => _splitter.Copy(plan, _ledger.Summarize()), CancellationToken.None).ConfigureAwait(false);
            Commit(() => _engine.Write(null, _ => { }, _ => Ledger.Entry(plan)));
            _split = plan;
            int parts = plan.Regions.Count();
            Log.Split(_logger, _cube.Name, _id, rows, parts);
            await Publish().ConfigureAwait(false);
        }
    }

    private async Task Publish()
    {
        if (!_isPublished)
        {
            await _messenger.Publish(_split!).ConfigureAwait(false);
            _isPublished = true;
        }
    }
}
