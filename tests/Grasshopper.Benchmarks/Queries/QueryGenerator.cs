using Grasshopper.Benchmarks.Data;

namespace Grasshopper.Benchmarks.Queries;

/// <summary>Draws ad-hoc queries, each around a random row. One seed gives the same filters whatever the shape.</summary>
internal sealed class QueryGenerator(Survey survey, int seed)
{
    public const int TimedSeed = 1;
    public const int WarmUpSeed = 2;

    private readonly Random _random = new(seed);

    /// <summary>Queries with one, two and three filters in turn, so that the first few are a fair sample of all.</summary>
    public Query[] Workload(Shape shape, int count) => [.. Enumerable.Range(0, count).Select(i => Next(shape, 1 + (i % 3)))];

    /// <param name="kind">The kind of every filter whose dimension takes it. Null leaves it to chance.</param>
    /// <param name="among">The dimensions that may be filtered on. Null is all of them.</param>
    public Query Next(Shape shape, int filters, FilterKind? kind = null, IEnumerable<int>? among = null)
    {
        string[] row = RandomRow();
        int[] all = [.. Enumerable.Range(0, survey.Dimensions.Count)];
        int[] candidates = [.. among ?? all];
        _random.Shuffle(candidates);
        int[] filtered = candidates[..filters];
        return new Query(shape, Pick([.. all.Except(filtered)]), [.. filtered.Select(dimension => Around(row, dimension, kind))]);
    }

    private Filter Around(string[] row, int dimension, FilterKind? wanted)
    {
        string[] values = survey.Values[dimension];
        FilterKind[] kinds =
            values.Length < 8 ? [FilterKind.Point] :
            survey.Dimensions[dimension].IsText ? [FilterKind.Point, FilterKind.Set] :
            [FilterKind.Point, FilterKind.Range, FilterKind.Set];
        FilterKind kind = wanted is { } given && kinds.Contains(given) ? given : Pick(kinds);
        return new Filter(dimension, kind, kind switch
        {
            FilterKind.Point => [row[dimension]],
            FilterKind.Range => RangeAround(values, Array.IndexOf(values, row[dimension])),
            _ => [.. Enumerable.Range(0, _random.Next(1, 5)).Select(_ => RandomRow()[dimension]).Prepend(row[dimension]).Distinct()],
        });
    }

    // From 1 to 10% of the distinct values, with the row's own anywhere among them.
    private string[] RangeAround(string[] values, int rank)
    {
        int width = (int)Math.Ceiling(values.Length * (0.01 + (0.09 * _random.NextDouble())));
        int first = Math.Clamp(rank - _random.Next(width), 0, values.Length - width);
        return [values[first], values[first + width - 1]];
    }

    private string[] RandomRow() => Pick(survey.Sample);

    private TItem Pick<TItem>(TItem[] items) => items[_random.Next(items.Length)];
}
