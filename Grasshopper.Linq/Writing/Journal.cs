using Grasshopper.Linq.Format;
using Grasshopper.Linq.Schema;
using Grasshopper.Linq.Segments;
using Grasshopper.Linq.Storage;

namespace Grasshopper.Linq.Writing;

/// <summary>
/// Makes a cube's state durable: as a manifest, and a write-ahead log of the changes since. Each checkpoint starts a new log,
/// and the first write after opening makes one, so nothing is ever appended after a torn record.
/// </summary>
internal sealed class Journal(CubeFiles files, Resources resources)
{
    private readonly ByteWriter _writer = new();
    private Manifest _manifest = new(resources.Columns, [], 0, 0);
    private IRecordLog? _log;

    /// <summary>The size of the log, or null if nothing has been written since the cube was opened.</summary>
    public long? LogBytes { get; private set; }

    /// <summary>Reads the stored state. Each segment comes with one use of its file, which the caller must end.</summary>
    public StoredSegment[] Recover(RowSchema rowSchema, Tail tail)
    {
        if (files.Store.ReadManifest() is not { } reader)
        {
            _manifest.Write(files.Store);
            return [];
        }

        _manifest = Manifest.Read(reader, rowSchema, files);
        resources.Enter(_manifest.Ledger);
        resources.Layouts.Restore(_manifest.Notes);
        StoredSegment[] segments = _manifest.Segments;
        bool wasCutOff = false;
        if (_manifest.LogId != 0)
        {
            using IRecordLog log = files.Store.OpenLog(_manifest.LogId);
            foreach (ByteReader record in log.Replay(_manifest.LogEnd))
            {
                var change = Change.Read(record, resources.Columns, _manifest, tail.Count);
                record.Require(tail.Count + change.Added.Count <= Segment.MaxRows, "the write-ahead log has too many rows");
                resources.Enter(change.Entry);
                tail.Record(change);
                segments = change.ApplyTo(segments);
            }

            wasCutOff = log.ContinuesPast(_manifest.LogEnd);
        }

        // What the manifest does not name was left by a write that never committed, or by a merge that did.
        foreach (long id in files.Store.ListLogs().Except([_manifest.LogId, .. segments.Select(stored => stored.Segment.File!.Id)]))
        {
            files.TryDelete(id);
        }

        if (wasCutOff)
        {
            SettleLog();
        }

        return segments;
    }

    /// <summary>Logs a change, which is durable after <see cref="Sync"/>.</summary>
    public void Append(Change change) => LogBytes = Append(_log!, change);

    public void Sync() => _log!.Sync();

    /// <summary>Commits a whole new state. If this throws, the cube on disk has either that state or the one before.</summary>
    public void Checkpoint(StoredSegment[] segments, Change tail)
    {
        long id = files.NextId();
        IRecordLog log = files.Store.CreateLog(id);
        Manifest manifest;
        try
        {
            manifest = new(resources.Columns, segments, id, Append(log, tail)) { Ledger = resources.Ledger?.Summarize() ?? [], Notes = resources.Layouts.Notes };
            log.Sync();
            Name(segments, true);
            manifest.Write(files.Store);
        }
        catch
        {
            log.Dispose();
            throw;
        }

        Name(_manifest.Segments, false);
        Name(segments, true);
        _log?.Dispose();
        if (_manifest.LogId != 0)
        {
            files.TryDelete(_manifest.LogId);
        }

        (_manifest, _log, LogBytes) = (manifest, log, manifest.LogEnd);
    }

    /// <summary>Notes where the synced log ends, so that the next opening can tell damage from a torn last write, and which filters were served.</summary>
    public void RecordEnd()
    {
        long end = LogBytes ?? _manifest.LogEnd;
        if (end != _manifest.LogEnd || resources.Layouts.HasChangedSince(_manifest.Notes))
        {
            (_manifest with { LogEnd = end, Notes = resources.Layouts.Notes }).Write(files.Store);
        }
    }

    public void Close() => _log?.Dispose();

    private static void Name(StoredSegment[] segments, bool isNamed)
    {
        foreach (StoredSegment stored in segments)
        {
            stored.Segment.File!.IsNamed = isNamed;
        }
    }

    // A writer that did not close may not have synced its last records, and did not note where they end. Queries are about
    // to see them, so they move to a log that has neither weakness. Syncing the old one would not do, if its last sync failed.
    private void SettleLog()
    {
        try
        {
            long oldId = _manifest.LogId, id = files.NextId();
            Manifest manifest;
            using (IRecordLog old = files.Store.OpenLog(oldId), log = files.Store.CreateLog(id))
            {
                foreach (ByteReader record in old.Replay(_manifest.LogEnd))
                {
                    log.Append(record.ReadBytes(record.Remaining));
                }

                manifest = _manifest with { LogId = id, LogEnd = log.Flush() };
                log.Sync();
            }

            manifest.Write(files.Store);
            _manifest = manifest;
            files.TryDelete(oldId);
        }
        catch (IOException)
        {
            // A full disk must not keep readers out. Both logs stay, so either manifest holds, and a write starts a new log.
        }
    }

    private long Append(IRecordLog log, Change change)
    {
        _writer.Clear();
        change.Write(_writer);
        log.Append(_writer.Written);
        return log.Flush();
    }
}
