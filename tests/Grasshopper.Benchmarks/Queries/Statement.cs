using System.Linq.Expressions;
using Grasshopper.Linq;

namespace Grasshopper.Benchmarks.Queries;

/// <summary>The end of a LINQ query, which can be run or profiled.</summary>
/// <param name="Run">Fetches the whole result. Turning it into lines is left until they are enumerated.</param>
internal sealed record Statement(Func<IEnumerable<Line>> Run, Func<ScanProfile> Profile)
{
    public static Statement Groups<TGroup>(IQueryable<TGroup> groups, Func<TGroup, Line> line) =>
        new(() => groups.ToList().Select(line), () => groups.Profile());

    public static Statement Ranking<T>(IQueryable<T> rows, Func<T, decimal> measure) =>
        new(() => Line.Ranked(rows.ToList().Select(measure)), () => rows.Profile());

    /// <summary>The terminal operator is given twice, so that a run builds no more of a tree than a user's call would.</summary>
    public static Statement Figure<T, TResult>(
        IQueryable<T> rows, Func<IQueryable<T>, decimal> run, Func<Expression<Func<IQueryable<T>, TResult>>> terminal) =>
        new(() => Line.Of(run(rows)), () => rows.Profile(terminal()));
}
