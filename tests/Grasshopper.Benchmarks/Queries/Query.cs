namespace Grasshopper.Benchmarks.Queries;

internal enum FilterKind
{
    Point,
    Range,
    Set,
}

/// <summary>What is asked of the rows that pass the filters. The workload has the first four.</summary>
internal enum Shape
{
    Sum,
    Count,
    GroupBy,
    Top,
    Min,
    Max,
    Average,
}

/// <summary>A filter on one dimension. Its values are invariant text: a point's one, a range's two inclusive ends, or a set's members.</summary>
internal sealed record Filter(int Dimension, FilterKind Kind, string[] Values)
{
    public static Filter Parse(string text)
    {
        string[] words = text.Split(',');
        return new Filter(int.Parse(words[0]), Enum.Parse<FilterKind>(words[1]), words[2..]);
    }

    public override string ToString() => $"{Dimension},{Kind},{string.Join(',', Values)}";
}

/// <summary>A query as data, for any engine. Its text form names it in files and carries it to child processes.</summary>
/// <param name="GroupBy">The dimension to group by, when the shape is a grouping.</param>
internal sealed record Query(Shape Shape, int GroupBy, Filter[] Filters)
{
    public static Query Parse(string text)
    {
        string[] words = text.Split(';', StringSplitOptions.RemoveEmptyEntries);
        return new Query(Enum.Parse<Shape>(words[0]), int.Parse(words[1]), Array.ConvertAll(words[2..], Filter.Parse));
    }

    public override string ToString() => $"{Shape};{GroupBy};{string.Join<Filter>(';', Filters)}";
}
