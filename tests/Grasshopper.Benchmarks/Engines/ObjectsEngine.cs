using Grasshopper.Benchmarks.Data;
using Grasshopper.Benchmarks.Queries;

namespace Grasshopper.Benchmarks.Engines;

/// <summary>LINQ to Objects over a list. The predicate is compiled before the clock starts, as a user's lambda is.</summary>
internal sealed class ObjectsEngine<T>(DataSet<T> data) : IEngine
{
    private readonly List<T> _rows = [.. data.Rows()];

    public string Name => "LINQ to Objects";

    public Func<IEnumerable<Line>> Prepare(Query query)
    {
        Func<T, bool> predicate = Term.Predicate<T>(data.TermsOf(query)).Compile();
        return query.Shape switch
        {
            Shape.Sum => () => Line.Of(data.Measure.Sum(_rows.Where(predicate))),
            Shape.Count => () => Line.Of(_rows.Count(predicate)),
            Shape.GroupBy => () => data.Dimensions[query.GroupBy].Group(data.Measure, _rows.Where(predicate)),
            Shape.Top => () => data.Measure.TopTen(_rows.Where(predicate)),
            _ => throw new NotSupportedException($"{query.Shape} is not a shape of the workload."),
        };
    }
}
