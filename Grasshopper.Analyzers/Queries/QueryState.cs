using Grasshopper.Analyzers.Rows;
using Grasshopper.Analyzers.Terms;

namespace Grasshopper.Analyzers.Queries;

/// <summary>What is known of a query at one point of its chain.</summary>
/// <param name="Row">The cube's row type. Null if the query may not be a cube's, or can no longer be followed.</param>
/// <param name="Hop">Whether the filters so far hop.</param>
internal sealed record QueryState(RowMembers? Row, Hop Hop)
{
    public static readonly QueryState Unknown = new(null, Hop.Unknown);

    /// <summary>What the last Select made of the row. Null if the elements are the rows.</summary>
    public Term? Element { get; init; }

    /// <summary>The first operator that keeps later filters from the cube, as a message names it.</summary>
    public string? Barrier { get; init; }

    /// <summary>The AsEnumerable, ToList or ToArray earlier in this chain.</summary>
    public Operator? Exit { get; init; }

    /// <summary>Whether LINQ to Objects has taken over. AsEnumerable alone does not do that: AsQueryable undoes it.</summary>
    public bool IsOutside { get; init; }

    /// <summary>Whether a filter that is added here would reach the cube.</summary>
    public bool IsOpen => Barrier is null && !IsOutside;

    /// <summary>The state with one more conjunct.</summary>
    public QueryState And(Hop hop) => hop > Hop ? this with { Hop = hop } : this;

    /// <summary>What a filter's predicate does for the query at this point.</summary>
    public Verdict Decide(Operator filter, IAnonymousFunctionOperation? predicate, ISymbol? promoted = null)
    {
        if (IsOutside || filter.IsEnumerable)
        {
            return Verdict.NoFilter;
        }

        if (Row is null || Term.Of(predicate, Element) is not { } term)
        {
            return IsOpen ? Verdict.Unknown : Verdict.NoFilter;
        }

        if (Barrier is null && filter.Kind != OperatorKind.Barrier)
        {
            return new Judge(Row, promoted).Decide(term, negated: filter.Name == "All");
        }

        return term.Operation.DescendantsAndSelf().Any(part => term.Part(part).IsParameter)
            ? Verdict.Blocked(term.Operation.Syntax, Barrier is null ? "its Where takes the row's index" : $"it comes after {Barrier}")
            : Verdict.NoFilter;
    }

    /// <summary>The state after an operator, leaving aside what its predicate adds.</summary>
    public QueryState After(Operator applied, IAnonymousFunctionOperation? function)
    {
        QueryState next = applied.IsEnumerable && applied.Kind != OperatorKind.AsEnumerable ? this with { IsOutside = true } : this;
        return applied.Kind switch
        {
            OperatorKind.AsEnumerable or OperatorKind.Copy => next with { Exit = Exit ?? applied },

            // The result is an element, which may itself be a sequence.
            OperatorKind.FilteredEnd => next with { Row = null, IsOutside = true },
            OperatorKind.AsQueryable => next with { Exit = null },
            OperatorKind.Barrier => next with { Barrier = Barrier ?? Describe(applied) },
            OperatorKind.Select when Barrier is null && Row is not null => next.Select(Term.Of(function, Element)),
            _ => next,
        };
    }

    private static string Describe(Operator barrier) => barrier.Name switch
    {
        "Where" or "Select" => $"a '{barrier.Name}' that takes the row's index",
        "OrderBy" or "OrderByDescending" or "ThenBy" or "ThenByDescending" => $"'{barrier.Name}' with a comparer",
        _ => $"'{barrier.Name}'",
    };

    private QueryState Select(Term? selector) => (selector is null || HasPassed(selector) ? null : Projection.IsTransparent(selector.Operation)) switch
    {
        true => this with { Element = selector },
        false => this with { Barrier = "a 'Select' that runs a constructor or a setter, makes an array or draws a random value" },
        null => (IsOpen ? And(Hop.Unknown) : this) with { Row = null, Element = null },
    };

    // A Select in a loop would otherwise make new states for ever.
    private bool HasPassed(Term selector)
    {
        Term? earlier = Element;
        while (earlier is not null && earlier.Operation != selector.Operation)
        {
            earlier = earlier.Element;
        }

        return earlier is not null;
    }
}
