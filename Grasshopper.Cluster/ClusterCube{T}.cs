using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Linq.Expressions;
using Grasshopper.Cluster.Client;
using Grasshopper.Linq;
using Grasshopper.Linq.Querying;
using Grasshopper.Linq.Scanning;

namespace Grasshopper.Cluster;

/// <summary>
/// A cube whose regions lie on the silos of an Orleans cluster, queried like any other. Thread-safe. A query gives the whole answer
/// or throws. A write is durable and visible on return, but atomic only within a region, so a query that runs meanwhile may see part of it.
/// </summary>
/// <typeparam name="T">A type that stores the same members as the silos' row type.</typeparam>
[SuppressMessage("Naming", "CA1710", Justification = "A cube is queried like a table, and is no collection to its users.")]
public sealed class ClusterCube<T> : IQueryable<T>
{
    private readonly CubeProvider _provider;
    private readonly ConstantExpression _root;

    internal ClusterCube(Connection connection)
    {
        Connection = connection;
        _provider = new CubeProvider(new ClusterTarget(connection));
        _root = Expression.Constant(this, typeof(IQueryable<T>));
    }

    Type IQueryable.ElementType => typeof(T);

    Expression IQueryable.Expression => _root;

    IQueryProvider IQueryable.Provider => _provider;

    internal Connection Connection { get; }

    /// <summary>Adds one row. For many, <see cref="AddRangeAsync"/> is far faster.</summary>
    /// <inheritdoc cref="ReplaceAsync" path="/param[@name = 'writeId' or @name = 'cancellationToken']|/exception[not(contains(@cref, 'NotSupported'))]"/>
    public Task AddAsync(T row, Guid? writeId = null, CancellationToken cancellationToken = default) => AddRangeAsync([row], null, writeId, cancellationToken);

    /// <summary>Adds rows. They are all read before any is sent, through a temporary file if they are many.</summary>
    /// <inheritdoc cref="ReplaceAsync" path="/param[@name != 'predicate']|/exception[not(contains(@cref, 'NotSupported'))]"/>
    public Task AddRangeAsync(IEnumerable<T> rows, IProgress<long>? progress = null, Guid? writeId = null, CancellationToken cancellationToken = default) =>
        Write(null, rows, progress, writeId, cancellationToken);

    /// <summary>Removes the rows that match.</summary>
    /// <inheritdoc cref="ReplaceAsync" path="/param[@name != 'rows' and @name != 'progress']|/returns|/exception"/>
    public Task<long> DeleteAsync(Expression<Func<T, bool>> predicate, Guid? writeId = null, CancellationToken cancellationToken = default) =>
        ReplaceAsync(predicate, [], null, writeId, cancellationToken);

    /// <summary>Removes the rows that match and adds others. The predicate does not apply to the new rows.</summary>
    /// <param name="predicate">Selects the rows to remove. The regions must be able to settle it without your code running on each row.</param>
    /// <param name="rows">Enumerated once. If that throws, nothing is written.</param>
    /// <param name="progress">Told from time to time how many rows have been written.</param>
    /// <param name="writeId">
    /// From <see cref="Guid.CreateVersion7()"/>. Repeating a write with its id, its predicate and its rows in the same order completes it
    /// and doubles nothing. By default it gets a new one.
    /// </param>
    /// <param name="cancellationToken">Stops the write, perhaps halfway. Give an id to be able to complete it.</param>
    /// <returns>The number of rows removed.</returns>
    /// <exception cref="ArgumentException">A row is null, of a derived type or above 16 MiB, or the id is not of version 7.</exception>
    /// <exception cref="NotSupportedException">The predicate would have to run on the client. Nothing was written.</exception>
    /// <exception cref="IncompleteWriteException">The write failed, and may have reached some regions.</exception>
    /// <exception cref="CubeException">The write failed, and reached none.</exception>
    public Task<long> ReplaceAsync(
        Expression<Func<T, bool>> predicate, IEnumerable<T> rows, IProgress<long>? progress = null, Guid? writeId = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(predicate);
        return Write(predicate, rows, progress, writeId, cancellationToken);
    }

    /// <summary>Has each region merge everything now, a few at a time, while queries and writes go on. They merge in the background anyway.</summary>
    /// <param name="cancellationToken">Abandons the merges, which loses nothing.</param>
    /// <exception cref="CubeException">A region does not finish within <see cref="ClusterCubeOptions.RetryTimeout"/>, or its disk is full or failing.</exception>
    public Task CompactAsync(CancellationToken cancellationToken = default) => Connection.Compact(cancellationToken);

    /// <summary>Enumerates the rows region by region, fetching them as they are needed.</summary>
    public IEnumerator<T> GetEnumerator() => _provider.Enumerate<T>(_root).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private Task<long> Write(Expression<Func<T, bool>>? predicate, IEnumerable<T> rows, IProgress<long>? progress, Guid? writeId, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(rows);
        if (writeId is { Version: not 7 })
        {
            throw new ArgumentException("A write's id must come from Guid.CreateVersion7, since regions forget the oldest ids first.", nameof(writeId));
        }

        return Task.Run(
            async () =>
            {
                ScanRequest? deletion = predicate is null ? null : (_provider with { Cancellation = cancellation }).Select(this.Where(predicate).Expression);
                using var load = Load.Of(rows, Connection, cancellation);
                return await new Writer(Connection, writeId ?? Guid.CreateVersion7(), cancellation).Write(deletion, load, progress).ConfigureAwait(false);
            },
            cancellation);
    }
}
