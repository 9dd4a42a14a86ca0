using Grasshopper.Benchmarks.Data;
using Grasshopper.Benchmarks.Queries;
using Grasshopper.Linq;

namespace Grasshopper.Benchmarks.Engines;

/// <summary>Queries a cube through LINQ. Building the expression tree is part of the timed work.</summary>
internal sealed class CubeEngine<T>(DataSet<T> data, IQueryable<T> cube, string name = "Grasshopper") : IEngine
{
    public string Name => name;

    public Func<IEnumerable<Line>> Prepare(Query query)
    {
        Term[] terms = data.TermsOf(query);
        return query.Shape is Shape.Min or Shape.Max or Shape.Average
            ? () => data.Statistic(Filtered(terms), query.Shape)
            : () => StatementOf(query, terms).Run();
    }

    public ScanProfile Profile(Query query) => StatementOf(query, data.TermsOf(query)).Profile();

    private IQueryable<T> Filtered(Term[] terms) => terms.Length == 0 ? cube : cube.Where(Term.Predicate<T>(terms));

    private Statement StatementOf(Query query, Term[] terms) => query.Shape switch
    {
        Shape.Sum => data.Sum(Filtered(terms)),
        Shape.Count => Statement.Figure<T, int>(Filtered(terms), q => q.Count(), () => q => q.Count()),
        Shape.GroupBy => data.Dimensions[query.GroupBy].Group(data, Filtered(terms)),
        Shape.Top => data.TopTen(Filtered(terms)),
        _ => throw new NotSupportedException($"{query.Shape} is not a shape of the workload."),
    };
}
