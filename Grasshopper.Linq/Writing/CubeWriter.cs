using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Scanning.Kernels;
using Grasshopper.Linq.Schema;
using Grasshopper.Linq.Segments;
using Grasshopper.Linq.Storage;

namespace Grasshopper.Linq.Writing;

/// <summary>
/// Changes a cube's state: persist, then publish. Writers take turns under the write lock, each building on the latest
/// state, and then wait for a sync, which serves all who are waiting. Readers see only synced states.
/// </summary>
internal sealed class CubeWriter
{
    private readonly Lock _writeLock = new();
    private readonly Lock _syncLock = new();
    private readonly Resources _resources;
    private readonly Journal? _journal;
    private readonly SnapshotSlot _latest;
    private StoredSegment[] _segments;
    private Tail _tail;
    private long _lastRun;
    private volatile Exception? _failure;

    public CubeWriter(Resources resources, RowSchema schema)
    {
        _resources = resources;
        _tail = NewTail();
        _journal = resources.Files is null ? null : new Journal(resources.Files, resources);
        _segments = _journal?.Recover(schema, _tail) ?? [];
        _lastRun = _segments.Select(stored => stored.Run).DefaultIfEmpty().Max();
        _tail.Index(Change.NoDeletes);
        _latest = new(new Snapshot(0, [.. _segments, .. _tail.Segments]));
        Visible = new(_latest.Acquire());
        Commits = new(() => Visible.Version, Sync);
        Array.ForEach(_segments, stored => stored.Segment.File!.Release());
    }

    /// <summary>The last durable state.</summary>
    public SnapshotSlot Visible { get; }

    /// <summary>Where a writer waits for the version that <see cref="Write"/> gave it.</summary>
    public SharedSync Commits { get; }

    public long NextRun() => Interlocked.Increment(ref _lastRun);

    /// <summary>Deletes the rows that a scan selects, if one is given, and adds those of a loader, as one write.</summary>
    /// <param name="deletion">Null to delete nothing.</param>
    /// <param name="added">The rows to add.</param>
    /// <param name="entry">Given the number of rows deleted, makes an entry for the cube's ledger.</param>
    /// <returns>The number of rows deleted, and the version that must be durable before the write is acknowledged.</returns>
    public (long Deleted, long Version) Write(ScanRequest? deletion, Loader added, Func<long, byte[]>? entry)
    {
        ThrowIfReentered();
        if (!added.IsSmall)
        {
            added.Flush();
        }

        lock (_writeLock)
        {
            ThrowIfClosed();
            if (_tail.Count >= _resources.Tuning.TailRows || _tail.HeapBytes >= _resources.TailBytes || _journal?.LogBytes >= _resources.TailBytes)
            {
                FlushTail();
            }

            Dictionary<Segment, RowSet> deleted = deletion is null ? [] : Find(deletion);
            added.ThrowIfStopped();
            long count = deleted.Values.Sum(rows => (long)rows.Count);
            Change change = _tail.Describe(added.Rows, deleted) with { Entry = entry?.Invoke(count) ?? [] };
            if (!change.IsEmpty || added.Segments.Count > 0)
            {
                Guarded(() => Apply(change, deleted, added));
            }

            return (count, _latest.Version);
        }
    }

    /// <summary>Moves the tail's rows into a segment.</summary>
    public void FlushTail()
    {
        lock (_writeLock)
        {
            ThrowIfClosed();
            if (_tail.Count > 0 || _journal?.LogBytes >= _resources.TailBytes)
            {
                using Loader loader = new(_resources, _resources.LoaderBytes, CancellationToken.None);
                loader.Store(_tail.LiveRows());
                _tail = NewTail();
                Guarded(() => Checkpoint([.. _segments, .. NewRuns(loader)]));
            }
        }
    }

    /// <summary>Commits a list of segments that holds the same rows as the present one. No write comes between.</summary>
    public void Rearrange(Func<StoredSegment[], StoredSegment[]> rearrange, CubeLayout? learned = null)
    {
        lock (_writeLock)
        {
            ThrowIfClosed();
            StoredSegment[] segments = rearrange(_segments);
            if (learned is not null)
            {
                _resources.Layouts.Learn(learned);
            }

            Guarded(() => Checkpoint(segments));
        }
    }

    /// <summary>A predicate that <see cref="Write"/> is running must not write, since it would see half a change.</summary>
    public void ThrowIfReentered()
    {
        if (_writeLock.IsHeldByCurrentThread)
        {
            throw new InvalidOperationException("The predicate of a Delete or a Replace cannot change or dispose its own cube.");
        }
    }

    public void ThrowIfClosed()
    {
        _resources.Scans.ThrowIfDisposed();
        ThrowIfFailed();
    }

    /// <summary>Ends the writing. Every acknowledged write is durable already, so a failure here loses nothing.</summary>
    public void Close()
    {
        lock (_writeLock)
        {
            try
            {
                Sync();
                if (_failure is null)
                {
                    Guarded(() => _journal?.RecordEnd());
                }
            }
            catch (CubeException)
            {
            }

            lock (_syncLock)
            {
                _journal?.Close();
                (_segments, _tail) = ([], NewTail());

                // The versions stay, so that a writer whose sync failed is still told so.
                _latest.Set(new Snapshot(_latest.Version, []));
                Visible.Set(new Snapshot(Visible.Version, []));
            }
        }
    }

    private Tail NewTail() => new(_resources.Columns, _resources.Tuning, _resources.Layouts);

    private IEnumerable<StoredSegment> NewRuns(Loader loader)
    {
        long? shared = loader.IsOneRun ? NextRun() : null;
        return loader.Segments.Select(segment => new StoredSegment(segment, shared ?? NextRun()));
    }

    private Dictionary<Segment, RowSet> Find(ScanRequest request)
    {
        Dictionary<Segment, RowSet> found = [];
        foreach (Selection selection in Scanner.Stream([.. _segments, .. _tail.Segments], request))
        {
            var rows = RowSet.Of(found, selection.Segment);
            PageMask mask = selection.MaskOf(selection.Blocks);
            foreach (int block in new SetBits(selection.Blocks))
            {
                foreach (int word in new SetBits(mask.Live[block]))
                {
                    rows.Add(selection.FirstBlock + block, word, mask.Words(block)[word]);
                }
            }
        }

        return found;
    }

    private void Apply(Change change, Dictionary<Segment, RowSet> deleted, Loader added)
    {
        _resources.Enter(change.Entry);
        _tail.Record(change);
        _tail.Index(deleted);
        if (added.Segments.Count > 0 || _journal is { LogBytes: null })
        {
            Checkpoint([.. change.ApplyTo(_segments), .. NewRuns(added)]);
            return;
        }

        _journal?.Append(change);
        Advance(change.ApplyTo(_segments));
    }

    private void Checkpoint(StoredSegment[] segments)
    {
        lock (_syncLock)
        {
            ThrowIfFailed();
            _journal?.Checkpoint(segments, _tail.AsChange());
            Advance(segments);
            Visible.Set(_latest.Acquire());
        }
    }

    private void Advance(StoredSegment[] segments)
    {
        _segments = segments;
        _latest.Set(new Snapshot(_latest.Version + 1, [.. segments, .. _tail.Segments]));
    }

    private void Sync()
    {
        lock (_syncLock)
        {
            if (Visible.Version < _latest.Version)
            {
                ThrowIfFailed();
                using Snapshot logged = _latest.Acquire();
                Guarded(() => _journal?.Sync());
                logged.TryRetain();
                Visible.Set(logged);
            }
        }
    }

    // After a failure in here, what is on disk and what is in memory may differ, and only reopening can tell which holds.
    private void Guarded(Action step)
    {
        try
        {
            step();
        }
        catch (Exception error)
        {
            _failure ??= error;
            if (error is IOException or UnauthorizedAccessException)
            {
                throw _resources.WriteFailure(error, "Queries still work. Reopen the cube to write again: it will have this write whole or not at all.");
            }

            throw;
        }
    }

    private void ThrowIfFailed()
    {
        if (_failure is { } failure)
        {
            throw _resources.WriteFailure(failure, "The cube takes no writes after such a failure until it is reopened. Queries still work.");
        }
    }
}
