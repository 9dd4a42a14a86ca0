using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;
using Grasshopper.Linq.Segments;
using Grasshopper.Linq.Storage;

namespace Grasshopper.Linq.Writing;

/// <summary>One open cube, apart from LINQ: its snapshots, its writes and its lifetime. The same for every store.</summary>
internal sealed class Engine : IDisposable
{
    private readonly CancellationTokenSource _disposal = new();
    private readonly Lock _closing = new();
    private readonly CubeWriter _writer;
    private readonly Merger _merger;
    private bool _isClosed;

    /// <param name="schema">The row type.</param>
    /// <param name="store">Null for a cube in memory. The engine disposes it, unless this throws.</param>
    /// <param name="options">Already checked.</param>
    /// <param name="ledger">What the owner of a durable cube keeps with its rows.</param>
    /// <param name="cache">A cache that several engines share. By default the engine has its own.</param>
    public Engine(RowSchema schema, ICubeStore? store, CubeOptions options, ILedger? ledger = null, PageCache? cache = null)
    {
        (Schema, Options) = (schema, options);
        cache ??= new(options.MemoryBudget);
        ScanContext scans = new(schema.Columns, options.Tuning, options.MaxDegreeOfParallelism, _disposal.Token) { Meter = new(options.ScanToSeek) };
        Resources = new(scans, store is null ? null : new CubeFiles(store, cache), cache, options.MemoryBudget)
        {
            Telemetry = new(schema.RowType),
            Layouts = new(options.Layout),
            Ledger = ledger,
        };
        try
        {
            _writer = new CubeWriter(Resources, schema);
        }
        catch
        {
            Resources.Files?.Dispose();
            throw;
        }

        _merger = new Merger(Resources, _writer);
        Gauges.Watch(this);
    }

    public RowSchema Schema { get; }

    public CubeOptions Options { get; }

    public Resources Resources { get; }

    /// <summary>The present state, which the caller disposes.</summary>
    public Snapshot Acquire()
    {
        // In this order, because a disposed cube's state is empty.
        Snapshot snapshot = _writer.Visible.Acquire();
        if (_disposal.IsCancellationRequested)
        {
            snapshot.Dispose();
            Resources.Scans.ThrowIfDisposed();
        }

        return snapshot;
    }

    /// <returns>The number of rows deleted.</returns>
    public long Write<T>(ScanRequest? deletion, IEnumerable<T> rows, IProgress<long>? progress, CancellationToken cancellation)
    {
        (long deleted, long version) = Stage(deletion, rows, progress, cancellation);
        _writer.Commits.Await(version);
        _merger.Wake();
        return deleted;
    }

    /// <summary>Does the work of <see cref="Write"/> on the calling thread, but gives that up while another writer syncs.</summary>
    public async Task<long> WriteAsync<T>(ScanRequest? deletion, IEnumerable<T> rows, IProgress<long>? progress, CancellationToken cancellation)
    {
        (long deleted, long version) = Stage(deletion, rows, progress, cancellation);
        await _writer.Commits.AwaitAsync(version).ConfigureAwait(false);
        _merger.Wake();
        return deleted;
    }

    /// <summary>Writes rows that are already in columns, together with an entry for the ledger.</summary>
    /// <param name="deletion">Null to delete nothing.</param>
    /// <param name="load">Adds the rows to a loader.</param>
    /// <param name="entry">Makes the entry, given the number of rows deleted.</param>
    public void Write(ScanRequest? deletion, Action<Loader> load, Func<long, byte[]> entry)
    {
        using Loader loader = new(Resources, Resources.LoaderBytes, CancellationToken.None);
        load(loader);
        _writer.Commits.Await(_writer.Write(deletion, loader, entry).Version);
        _merger.Wake();
    }

    /// <summary>Stores the present state under a new manifest and a new write-ahead log.</summary>
    public void Checkpoint() => _writer.Rearrange(segments => segments);

    public void Compact(IProgress<long>? progress, CancellationToken cancellation) => _merger.Compact(progress, cancellation);

    public LayoutAdvice Advise(CancellationToken cancellation)
    {
        using Snapshot snapshot = Acquire();
        return Advisor.Advise(snapshot.Segments, Resources, cancellation);
    }

    public LayoutAdvice Optimize(IProgress<long>? progress, CancellationToken cancellation)
    {
        LayoutAdvice advice = Advise(cancellation);
        if (advice.IsWorthwhile)
        {
            _merger.Compact(progress, cancellation, advice.Layout);
        }

        return advice;
    }

    public void Backup(string directory, CancellationToken cancellation)
    {
        using Snapshot snapshot = Acquire();
        cancellation.ThrowIfCancellationRequested();
        ICubeStore store = Resources.Files?.Store ?? throw new NotSupportedException(
            "A cube in memory has no files to copy. Open a durable cube in that directory, and pass this one to its AddRange.");
        try
        {
            using ICubeStore target = store.CreateBackup(directory);
            BackupWriter.Write(snapshot, target, new ScanRequest(Resources.Scans, [], cancellation), Resources.Layouts.Notes);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new CubeException($"Could not write the backup in '{directory}': {error.Message.TrimEnd('.')}. Empty that directory before trying again.", error);
        }
    }

    public void Dispose()
    {
        _writer.ThrowIfReentered();
        _disposal.Cancel();
        _merger.Join();
        lock (_closing)
        {
            if (!_isClosed)
            {
                _isClosed = true;
                _writer.Close();
                Resources.Files?.Dispose();
            }
        }
    }

    /// <summary>Reads all the rows before it takes any lock, so they may come from a query of this cube.</summary>
    private (long Deleted, long Version) Stage<T>(ScanRequest? deletion, IEnumerable<T> rows, IProgress<long>? progress, CancellationToken cancellation)
    {
        int expected = rows.TryGetNonEnumeratedCount(out int known) ? known : 0;
        using Loader loader = new(Resources, Resources.LoaderBytes, cancellation) { ExpectedRows = expected };
        loader.ThrowIfStopped();
        _writer.ThrowIfClosed();
        loader.Rows.Reserve(Math.Min(expected, Loader.StepRows));
        long count = 0;
        foreach (T row in rows)
        {
            RowShredder<T>.Append(loader.Rows, row);
            if (++count % Loader.StepRows == 0 || loader.IsFull)
            {
                loader.Settle();
                if (count % (16 * Loader.StepRows) == 0)
                {
                    progress?.Report(count);
                }
            }
        }

        progress?.Report(count);
        return _writer.Write(deletion, loader, null);
    }
}
