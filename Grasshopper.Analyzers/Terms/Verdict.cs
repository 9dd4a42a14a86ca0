namespace Grasshopper.Analyzers.Terms;

/// <summary>Whether a term or a query hops. A conjunction is the greatest of its parts.</summary>
internal enum Hop
{
    /// <summary>It does not read the row.</summary>
    NoFilter,

    /// <summary>It does not read the row, but draws a random value for each, so it may admit any of them.</summary>
    Chance,
    No,
    Unknown,
    Yes,
}

/// <summary>A term that cannot hop.</summary>
/// <param name="Reason">Completes a sentence that ends in "because".</param>
/// <param name="Measure">The stored member that is in the way, if it is only one.</param>
internal sealed record Obstacle(SyntaxNode Syntax, string Reason, ISymbol? Measure = null);

/// <summary>Whether a predicate hops, with the terms in it that do and those that do not.</summary>
internal sealed record Verdict(Hop Hop, IReadOnlyList<Term> Restrictions, IReadOnlyList<Obstacle> Obstacles)
{
    public static readonly Verdict NoFilter = new(Hop.NoFilter, [], []);
    public static readonly Verdict Chance = new(Hop.Chance, [], []);
    public static readonly Verdict Unknown = new(Hop.Unknown, [], []);

    public static Verdict Blocked(SyntaxNode syntax, string reason, ISymbol? measure = null) => new(Hop.No, [], [new Obstacle(syntax, reason, measure)]);
}
