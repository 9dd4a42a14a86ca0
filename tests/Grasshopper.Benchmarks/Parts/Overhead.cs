using System.Collections;
using System.Linq.Expressions;
using Grasshopper.Benchmarks.Engines;
using Grasshopper.Benchmarks.Harness;
using Grasshopper.Benchmarks.Queries;
using Grasshopper.Linq;

namespace Grasshopper.Benchmarks.Parts;

/// <summary>What a query costs before it scans anything.</summary>
internal static class Overhead
{
    private const int Rounds = 10;

    private static readonly Table s_table = new(
        "A warm query that matches nothing",
        "The workload's sums, with the last filter changed to a value that no row has. " +
        "The tree alone is the same code on a provider that does nothing.",
        "Data | Filters | Whole query, median µs | Tree alone, median µs | Beyond the tree, µs | The same by plain means, µs");

    public static void Run<T>(Fixture<T> fixture)
    {
        using Cube<T> cube = fixture.OpenCube();
        Query[] queries = [.. Enumerable.Repeat(Emptied(fixture, fixture.Queries(Shape.Sum)), Rounds).SelectMany(round => round)];
        Timing[][] timings = Race.Run(
            [new(new CubeEngine<T>(fixture.Data, cube)), new(new CubeEngine<T>(fixture.Data, new Idle<T>(null)))],
            Emptied(fixture, fixture.WarmUp(Shape.Sum)),
            queries);

        // DuckDB refuses a literal that is not in its enum, and the answer is known without it.
        foreach (Timing timing in timings[0])
        {
            fixture.Report.Check(timing.Answer == Answer.Of(Line.Of(0)), () => $"{fixture.Describe(timing.Query)} is {timing.Answer.Total}, not 0.");
        }

        for (int filters = 1; filters <= 3; filters++)
        {
            double[][] times = Array.ConvertAll(timings, all =>
                all.Where(timing => timing.Query.Filters.Length == filters).Select(timing => timing.Microseconds).ToArray());
            (double whole, double tree) = (times[0].Median(), times[1].Median());
            fixture.Report.Row(s_table, fixture.Data, filters, whole, tree, whole - tree, times[0].Average() - times[1].Average());
        }
    }

    private static Query[] Emptied<T>(Fixture<T> fixture, Query[] queries) => Array.ConvertAll(queries, query =>
    {
        int last = query.Filters[^1].Dimension;
        return query with { Filters = [.. query.Filters[..^1], new Filter(last, FilterKind.Point, [fixture.Data.Dimensions[last].Absent])] };
    });

    private sealed class Idle<T>(Expression? tree) : IQueryable<T>, IQueryProvider
    {
        public Type ElementType => typeof(T);

        public Expression Expression => tree ??= Expression.Constant(this);

        public IQueryProvider Provider => this;

        public IQueryable<TElement> CreateQuery<TElement>(Expression expression) => new Idle<TElement>(expression);

        public TResult Execute<TResult>(Expression expression) => default!;

        public IQueryable CreateQuery(Expression expression) => throw new NotSupportedException();

        public object Execute(Expression expression) => throw new NotSupportedException();

        public IEnumerator<T> GetEnumerator() => throw new NotSupportedException();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
