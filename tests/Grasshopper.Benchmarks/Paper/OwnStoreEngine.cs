using Grasshopper.Benchmarks.Data;
using Grasshopper.Benchmarks.Engines;
using Grasshopper.Benchmarks.Queries;
using Grasshopper.Linq;
using Grasshopper.Linq.Ordered;

namespace Grasshopper.Benchmarks.Paper;

/// <summary>Counts calls in an ordered store. Building the matcher is part of the timed work.</summary>
internal sealed class OwnStoreEngine(OrderedStore<int> store, string name) : IEngine
{
    private static readonly int[] s_widths = [14, 13, 12, 11, 10, 9, 8, 8, 7, 6, 5, 4, 3, 3, 2, 1];
    private static readonly string[] s_names = [.. s_widths.Select((_, i) => $"D{i + 1}")];

    public static KeyCurve Curve { get; } = new(CubeLayout.Interleaved, s_names.Zip(s_widths));

    public string Name => name;

    /// <summary>The calls in key order. With 116 random bits, no two share a key; the answers would show it.</summary>
    public static (UInt128 Key, int Value)[] Entries(DataSet<Call> calls)
    {
        (UInt128 Key, int Value)[] entries = [.. calls.Rows().Select(r => (Curve.Encode(
            (uint)r.D1, (uint)r.D2, (uint)r.D3, (uint)r.D4, (uint)r.D5, (uint)r.D6, (uint)r.D7, (uint)r.D8,
            (uint)r.D9, (uint)r.D10, (uint)r.D11, (uint)r.D12, (uint)r.D13, (uint)r.D14, (uint)r.D15, (uint)r.D16), r.Seconds))];
        Array.Sort(entries);
        return entries;
    }

    public Func<IEnumerable<Line>> Prepare(Query query) => () => Line.Of(store.Search(MatcherOf(query), () => 0, (count, _, _) => count + 1, (a, b) => a + b));

    private static KeyMatcher MatcherOf(Query query) => query.Filters.Aggregate(Curve.All, (matcher, filter) =>
    {
        (string dimension, ulong[] values) = (s_names[filter.Dimension], Array.ConvertAll(filter.Values, ulong.Parse));
        return filter.Kind switch
        {
            FilterKind.Point => matcher.Point(dimension, values[0]),
            FilterKind.Range => matcher.Range(dimension, values[0], values[1]),
            _ => matcher.Set(dimension, values),
        };
    });
}
