using System.Collections;
using System.Linq.Expressions;
using System.Runtime.CompilerServices;

namespace Grasshopper.Linq.Querying;

/// <summary>A query that has not run. Each enumeration runs it anew, on the cube as it then is.</summary>
internal sealed class CubeQuery<T>(CubeProvider provider, Expression expression) : IOrderedQueryable<T>, IAsyncEnumerable<T>
{
    public Type ElementType => typeof(T);

    public Expression Expression => expression;

    public IQueryProvider Provider => provider;

    public IEnumerator<T> GetEnumerator() => provider.Enumerate<T>(expression).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public IAsyncEnumerator<T> GetAsyncEnumerator(CancellationToken cancellationToken = default) => Stream(cancellationToken).GetAsyncEnumerator(CancellationToken.None);

    /// <summary>Scans on the thread pool, in batches that start small so that the first row comes soon.</summary>
    public async IAsyncEnumerable<T> Stream([EnumeratorCancellation] CancellationToken cancellationToken)
    {
        CubeProvider cancellable = provider with { Cancellation = cancellationToken };
        using IEnumerator<T> rows = cancellable.Enumerate<T>(expression).GetEnumerator();
        List<T> batch = [];
        for (int size = 1; ; size = Math.Min(4 * size, 4096))
        {
            // The rows before a failure are still delivered, as they would be one at a time.
            Task filling = Task.Run(() => Fill(batch, rows, size), cancellationToken);
            await filling.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            foreach (T row in batch)
            {
                cancellable.ThrowIfStopped();
                yield return row;
            }

            await filling.ConfigureAwait(false);
            if (batch.Count < size)
            {
                yield break;
            }

            batch.Clear();
        }
    }

    private static void Fill(List<T> batch, IEnumerator<T> rows, int size)
    {
        while (batch.Count < size && rows.MoveNext())
        {
            batch.Add(rows.Current);
        }
    }
}
