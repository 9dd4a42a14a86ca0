using Grasshopper.Analyzers.Queries;
using Grasshopper.Analyzers.Terms;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Grasshopper.Analyzers.Rules;

/// <summary>GH0002: a query hops, but one of its terms has no part in that.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class NonHoppingTermRule() : FilterRule(Descriptor)
{
    // The message does not say "row by row": the engine compares a measure with a value a vector at a time.
    private static readonly DiagnosticDescriptor Descriptor = new(
        "GH0002",
        "The query hops, but not on this term",
        "The query hops, but '{0}' is checked on the rows that remain, because {1}",
        "Performance",
        DiagnosticSeverity.Info,
        isEnabledByDefault: true,
        "The term is checked on the rows that the hops leave: a vector at a time if it compares one measure with a value, and otherwise row by row.");

    private protected override IEnumerable<Diagnostic> Check(Filter[] filters) => filters.SelectMany(Check);

    private static IEnumerable<Diagnostic> Check(Filter filter) => !filter.AlwaysEndsIn(Hop.Yes) ? [] : filter.Arrivals
        .SelectMany(arrival => arrival.Verdict.Obstacles.Select(obstacle => (Arrival: arrival, Obstacle: obstacle)))
        .GroupBy(found => found.Obstacle.Syntax)
        .Where(same => filter.Arrivals.All(arrival => same.Any(found => found.Arrival == arrival)))
        .Select(same => Diagnostic.Create(Descriptor, same.Key.GetLocation(), same.Key.Quote(), same.First().Obstacle.Reason));
}
