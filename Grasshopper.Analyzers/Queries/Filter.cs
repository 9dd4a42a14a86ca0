using Grasshopper.Analyzers.Terms;

namespace Grasshopper.Analyzers.Queries;

/// <summary>One way in which a query arrives at a predicate.</summary>
internal sealed record Arrival(Operator Operator, QueryState State, Verdict Verdict);

/// <summary>A predicate, with every query in the member's body that it is a part of.</summary>
internal sealed class Filter(IAnonymousFunctionOperation? lambda)
{
    /// <summary>Null if the predicate's text cannot be seen.</summary>
    public IAnonymousFunctionOperation? Lambda => lambda;

    public List<Arrival> Arrivals { get; } = [];

    /// <summary>Whether each of the queries hops, once it is complete.</summary>
    public HashSet<Hop> Outcomes { get; } = [];

    /// <summary>The filters that come later in one of the queries.</summary>
    public HashSet<Filter> Followers { get; } = [];

    /// <summary>Whether all of the queries are known to be on a cube.</summary>
    public bool IsOnCube => Arrivals.All(arrival => arrival.State.Row is not null);

    public bool AlwaysEndsIn(Hop outcome) => IsOnCube && Outcomes.Count == 1 && Outcomes.Contains(outcome);
}
