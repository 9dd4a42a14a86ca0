using Grasshopper.Analyzers.Queries;
using Grasshopper.Analyzers.Terms;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Grasshopper.Analyzers.Rules;

/// <summary>GH0005: a term on a part of a date runs for each distinct value, where two bounds would do.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class PlainRangeRule() : FilterRule(Descriptor)
{
    internal const string Id = "GH0005";

    private static readonly DiagnosticDescriptor Descriptor = new(
        Id,
        "A plain range says the same",
        "'{0}' is evaluated for every distinct value of '{1}', and a plain range says the same",
        "Performance",
        DiagnosticSeverity.Info,
        isEnabledByDefault: true,
        "A term that computes something from a dimension runs once for each distinct value. A comparison of the dimension itself needs only a search for its bounds.");

    private protected override IEnumerable<Diagnostic> Check(Filter[] filters) => filters.SelectMany(Check);

    private static IEnumerable<Diagnostic> Check(Filter filter)
    {
        if (!filter.IsOnCube)
        {
            return [];
        }

        return filter.Arrivals.Select(arrival => Find(arrival, filter))
            .Aggregate((common, found) => common.Intersect(found))
            .Select(found => Diagnostic.Create(Descriptor, found.Term.GetLocation(), found.Term.Quote(), found.Dimension));
    }

    private static IEnumerable<(SyntaxNode Term, string Dimension)> Find(Arrival arrival, Filter filter) =>
        from term in arrival.Verdict.Restrictions
        where term.Parameter.ContainingSymbol.SameAs(filter.Lambda?.Symbol)
        let comparison = DateComparison.Of(term.Operation)
        where comparison is not null && !new Reads(term.Part(comparison.Limit), arrival.State.Row!).UsesRow
        let dimension = DimensionAt(term.Part(comparison.Subject))
        where dimension is not null
        select (term.Operation.Syntax, dimension);

    // The name of the row's member that the term is, or is the Value of.
    private static string? DimensionAt(Term written) => written.Resolve() switch
    {
        { Operation: IMemberReferenceOperation { Instance: { } instance } access } term when term.Part(instance).ResolveOwner().IsRow => access.Member.Name,
        { Operation: IPropertyReferenceOperation { Property.Name: "Value", Instance: { } nullable } } term
            when nullable.Type.Is("System", "Nullable`1") => DimensionAt(term.Part(nullable)),
        _ => null,
    };
}
