using System.Linq.Expressions;
using Grasshopper.Linq.Querying;
using Grasshopper.Linq.Scanning;
using Remotion.Linq.Parsing.ExpressionVisitors;

namespace Grasshopper.Linq;

/// <summary>
/// What a query of a cube can do beyond LINQ. Each method throws <see cref="ArgumentException"/> for any other query. The names
/// differ from those of EF Core and of async LINQ, so that one file can use all three.
/// </summary>
public static class CubeQueryable
{
    /// <summary>Says how the query would run. It scans no rows.</summary>
    public static QueryPlan Explain<T>(this IQueryable<T> query) => Explainer.Explain(ProviderOf(query), query.Expression);

    /// <summary>Says how the query would run with an ending such as <c>q => q.Sum(r => r.Amount)</c>. It scans no rows.</summary>
    public static QueryPlan Explain<T, TResult>(this IQueryable<T> query, Expression<Func<IQueryable<T>, TResult>> terminal)
    {
        ArgumentNullException.ThrowIfNull(terminal);
        return Explainer.Explain(ProviderOf(query), ReplacingExpressionVisitor.Replace(terminal.Parameters[0], query.Expression, terminal.Body));
    }

    /// <summary>Runs the query to its end on one thread, drops the results, and says what the scan did.</summary>
    public static ScanProfile Profile<T>(this IQueryable<T> query)
    {
        ScanTrace trace = new();
        foreach (T _ in (ProviderOf(query) with { Trace = trace }).Enumerate<T>(query.Expression))
        {
        }

        return new(trace);
    }

    /// <summary>Runs the query on one thread with an ending such as <c>q => q.Count()</c>, and says what its last scan did.</summary>
    public static ScanProfile Profile<T, TResult>(this IQueryable<T> query, Expression<Func<IQueryable<T>, TResult>> terminal)
    {
        ArgumentNullException.ThrowIfNull(terminal);
        ScanTrace trace = new();
        if ((ProviderOf(query) with { Trace = trace }).Finish(query.Expression, terminal) is IQueryable unfinished)
        {
            foreach (object? _ in unfinished)
            {
            }
        }

        return new(trace);
    }

    /// <summary>Chooses how the query's scan moves along the key. The last choice in a query holds.</summary>
    public static IQueryable<T> WithStrategy<T>(this IQueryable<T> query, ScanStrategy strategy)
    {
        if (!Enum.IsDefined(strategy))
        {
            throw new ArgumentOutOfRangeException(nameof(strategy), strategy, "There is no such strategy.");
        }

        return ProviderOf(query).CreateQuery<T>(Expression.Call(
            new Func<IQueryable<T>, ScanStrategy, IQueryable<T>>(WithStrategy).Method, query.Expression, Expression.Constant(strategy)));
    }

    /// <summary>
    /// Runs the grasshopper with a threshold set by hand: only a mismatch above this bit of the key, counted from 1 at the junior
    /// end, causes a hop. At <see cref="QueryPlan.KeyLength"/> or above it never hops, and skips blocks by their bounds alone.
    /// Of this and <see cref="WithStrategy"/>, the last in a query holds.
    /// </summary>
    /// <param name="query">A query of a cube.</param>
    /// <param name="threshold">From 0 to 128.</param>
    public static IQueryable<T> WithThreshold<T>(this IQueryable<T> query, int threshold) => ProviderOf(query).CreateQuery<T>(Expression.Call(
        new Func<IQueryable<T>, int, IQueryable<T>>(WithThreshold).Method, query.Expression, Expression.Constant(CostModel.CheckThreshold(threshold, nameof(threshold)))));

    /// <summary>
    /// Runs the query on the thread pool, with an ending such as <c>q => q.Sum(r => r.Amount)</c> or <c>q => q.ToList()</c>.
    /// Cancelling stops a running scan.
    /// </summary>
    public static Task<TResult> ExecuteAsync<T, TResult>(
        this IQueryable<T> query, Expression<Func<IQueryable<T>, TResult>> terminal, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(terminal);
        CubeProvider provider = ProviderOf(query) with { Cancellation = cancellationToken };
        return Task.Run(() => provider.Finish(query.Expression, terminal), cancellationToken);
    }

    /// <summary>Gives the query's results as they are found, scanning on the thread pool. Cancelling stops a running scan.</summary>
    public static IAsyncEnumerable<T> StreamAsync<T>(this IQueryable<T> query, CancellationToken cancellationToken = default) =>
        new CubeQuery<T>(ProviderOf(query), query.Expression).Stream(cancellationToken);

    private static CubeProvider ProviderOf(IQueryable query)
    {
        ArgumentNullException.ThrowIfNull(query);
        return query.Provider as CubeProvider ?? throw new ArgumentException("The query does not come from a cube.", nameof(query));
    }
}
