using Grasshopper.Benchmarks.Queries;

namespace Grasshopper.Benchmarks.Engines;

internal interface IEngine
{
    string Name { get; }

    /// <summary>Gives the work that is timed: from stating the query to holding its whole result. Enumerating the lines is not timed.</summary>
    Func<IEnumerable<Line>> Prepare(Query query);
}
