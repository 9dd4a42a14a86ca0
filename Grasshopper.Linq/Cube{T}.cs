using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Linq.Expressions;
using Grasshopper.Linq.Querying;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Writing;

namespace Grasshopper.Linq;

/// <summary>
/// A bag of rows, queried with LINQ, in which filters on any dimensions are fast. Thread-safe. Each write is atomic, durable on
/// return if the cube is, and visible to the next query. A query sees one state of the cube, and never blocks a write.
/// </summary>
/// <typeparam name="T">A record, class or struct with at least one <see cref="DimensionAttribute"/>.</typeparam>
[SuppressMessage("Naming", "CA1710", Justification = "A cube is queried like a table, and is no collection to its users.")]
public sealed class Cube<T> : IQueryable<T>, IDisposable, IAsyncDisposable
{
    private readonly CubeProvider _provider;
    private readonly ConstantExpression _root;

    internal Cube(Engine engine)
    {
        Engine = engine;
        _provider = new CubeProvider(new LocalTarget(engine));
        _root = Expression.Constant(this, typeof(IQueryable<T>));
    }

    Type IQueryable.ElementType => typeof(T);

    Expression IQueryable.Expression => _root;

    IQueryProvider IQueryable.Provider => _provider;

    internal Engine Engine { get; }

    /// <summary>Adds one row. For many, <see cref="AddRange"/> is far faster, since it syncs the disk once.</summary>
    /// <exception cref="ArgumentException">The row is null, or of a type derived from <typeparamref name="T"/>.</exception>
    /// <exception cref="CubeException">The disk is full or failing.</exception>
    public void Add(T row) => AddRange([row]);

    /// <summary>Adds all the rows or, if anything throws, none. They may be more than fit in memory, or a query of this cube.</summary>
    /// <param name="rows">Enumerated once, while queries and other writes go on.</param>
    /// <param name="progress">Told from time to time how many rows have been read.</param>
    /// <param name="cancellationToken">Abandons the write, if it has not yet committed.</param>
    /// <exception cref="ArgumentException">A row is null, or of a type derived from <typeparamref name="T"/>.</exception>
    /// <exception cref="CubeException">The disk is full or failing.</exception>
    public void AddRange(IEnumerable<T> rows, IProgress<long>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(rows);
        Engine.Write(null, rows, progress, cancellationToken);
    }

    /// <summary>Removes the rows that match. Other writes wait while it finds them.</summary>
    /// <returns>The number of rows removed.</returns>
    /// <exception cref="CubeException">The disk is full or failing.</exception>
    public long Delete(Expression<Func<T, bool>> predicate, CancellationToken cancellationToken = default) => Replace(predicate, [], null, cancellationToken);

    /// <summary>Removes the rows that match and adds others, as one write. The predicate does not apply to the new rows.</summary>
    /// <param name="predicate">Selects the rows to remove.</param>
    /// <param name="rows">Enumerated once, before anything is removed.</param>
    /// <param name="progress">Told from time to time how many rows have been read.</param>
    /// <param name="cancellationToken">Abandons the write, if it has not yet committed.</param>
    /// <returns>The number of rows removed.</returns>
    /// <exception cref="CubeException">The disk is full or failing.</exception>
    public long Replace(Expression<Func<T, bool>> predicate, IEnumerable<T> rows, IProgress<long>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(predicate);
        ArgumentNullException.ThrowIfNull(rows);
        return Engine.Write(Select(predicate, cancellationToken), rows, progress, cancellationToken);
    }

    /// <summary>
    /// Merges everything now and frees the space of deleted rows, while queries and writes go on. The cube merges in the
    /// background anyway; this gives the fastest and smallest form at once.
    /// </summary>
    /// <param name="progress">Told from time to time how many rows have been rewritten.</param>
    /// <param name="cancellationToken">Abandons the merge, which loses nothing.</param>
    /// <exception cref="CubeException">The disk is full or failing.</exception>
    public void Compact(IProgress<long>? progress = null, CancellationToken cancellationToken = default) => Engine.Compact(progress, cancellationToken);

    /// <summary>
    /// Lays the key out for the filters that the cube has served, and rewrites the data while queries and writes go on. Later
    /// writes, merges, backups and openings keep that layout. It changes nothing unless the advice is worthwhile.
    /// </summary>
    /// <param name="progress">Told from time to time how many rows have been rewritten.</param>
    /// <param name="cancellationToken">Abandons the rewrite, which leaves the layout as it was.</param>
    /// <returns>The layout, and the estimates before and after.</returns>
    /// <exception cref="CubeException">The disk is full or failing.</exception>
    public LayoutAdvice Optimize(IProgress<long>? progress = null, CancellationToken cancellationToken = default) => Engine.Optimize(progress, cancellationToken);

    /// <summary>Says what <see cref="Optimize"/> would do, from a sample of the rows, and changes nothing.</summary>
    public LayoutAdvice AdviseLayout(CancellationToken cancellationToken = default) => Engine.Advise(cancellationToken);

    /// <summary>Copies the cube as it is now into a new or empty directory, verifying its checksums, while queries and writes go on.</summary>
    /// <exception cref="CubeException">The directory is not empty, or the copy could not be written.</exception>
    /// <exception cref="NotSupportedException">The cube is in memory.</exception>
    public void Backup(string directory, CancellationToken cancellationToken = default)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(directory);
        Engine.Backup(directory, cancellationToken);
    }

    /// <summary>Runs <see cref="Add"/> on the thread pool. Concurrent writes share a sync, and hold no thread while they wait for it.</summary>
    public Task AddAsync(T row, CancellationToken cancellationToken = default) => AddRangeAsync([row], null, cancellationToken);

    /// <summary>Runs <see cref="AddRange"/> on the thread pool.</summary>
    public Task AddRangeAsync(IEnumerable<T> rows, IProgress<long>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(rows);
        return Task.Run(() => Engine.WriteAsync(null, rows, progress, cancellationToken), cancellationToken);
    }

    /// <summary>Runs <see cref="Delete"/> on the thread pool.</summary>
    public Task<long> DeleteAsync(Expression<Func<T, bool>> predicate, CancellationToken cancellationToken = default) =>
        ReplaceAsync(predicate, [], null, cancellationToken);

    /// <summary>Runs <see cref="Replace"/> on the thread pool.</summary>
    public Task<long> ReplaceAsync(
        Expression<Func<T, bool>> predicate, IEnumerable<T> rows, IProgress<long>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(predicate);
        ArgumentNullException.ThrowIfNull(rows);
        return Task.Run(() => Engine.WriteAsync(Select(predicate, cancellationToken), rows, progress, cancellationToken), cancellationToken);
    }

    /// <summary>Runs <see cref="Compact"/> on the thread pool.</summary>
    public Task CompactAsync(IProgress<long>? progress = null, CancellationToken cancellationToken = default) =>
        Task.Run(() => Compact(progress, cancellationToken), cancellationToken);

    /// <summary>Runs <see cref="Optimize"/> on the thread pool.</summary>
    public Task<LayoutAdvice> OptimizeAsync(IProgress<long>? progress = null, CancellationToken cancellationToken = default) =>
        Task.Run(() => Optimize(progress, cancellationToken), cancellationToken);

    /// <summary>Enumerates the rows as they were when the enumeration began, in no stated order.</summary>
    public IEnumerator<T> GetEnumerator() => _provider.Enumerate<T>(_root).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>Closes the cube and frees its lock. Running queries, loads and merges end with <see cref="ObjectDisposedException"/>.</summary>
    public void Dispose() => Engine.Dispose();

    /// <summary>Runs <see cref="Dispose"/> on the thread pool.</summary>
    public ValueTask DisposeAsync() => new(Task.Run(Dispose));

    private ScanRequest Select(Expression<Func<T, bool>> predicate, CancellationToken cancellationToken) =>
        (_provider with { Cancellation = cancellationToken }).Select(this.Where(predicate).Expression);
}
