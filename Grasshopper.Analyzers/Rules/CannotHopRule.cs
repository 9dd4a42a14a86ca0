using System.Collections.Immutable;
using Grasshopper.Analyzers.Queries;
using Grasshopper.Analyzers.Terms;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Grasshopper.Analyzers.Rules;

/// <summary>GH0001: a query has a filter, and no part of it can hop.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class CannotHopRule() : FilterRule(Descriptor)
{
    internal const string Id = "GH0001";

    /// <summary>The property that holds the documentation ID of a measure that, as a dimension, would let the query hop.</summary>
    internal const string MeasureKey = "Measure";

    private static readonly DiagnosticDescriptor Descriptor = new(
        Id,
        "The query cannot hop",
        "No filter of this query can hop: '{0}' cannot, because {1}",
        "Performance",
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true,
        "A scan hops over rows only for terms that read one dimension and nothing else of the row. This query has a filter but no such term.");

    private protected override IEnumerable<Diagnostic> Check(Filter[] filters)
    {
        // A query gets one warning, at its first filter.
        HashSet<Filter> covered = [];
        foreach (Filter filter in filters)
        {
            if (!covered.Contains(filter) && filter.AlwaysEndsIn(Hop.No) && filter.Arrivals.All(arrival => arrival.Verdict.Hop == Hop.No))
            {
                covered.UnionWith(filter.Followers);
                yield return Report(filter);
            }
        }
    }

    private static Diagnostic Report(Filter filter)
    {
        IReadOnlyList<Obstacle> obstacles = filter.Arrivals[0].Verdict.Obstacles;
        Obstacle? curable = obstacles.FirstOrDefault(obstacle => obstacle.Measure is { } measure
            && filter.Arrivals.All(arrival => arrival.State.Decide(arrival.Operator, filter.Lambda, promoted: measure).Hop == Hop.Yes));
        ImmutableDictionary<string, string?> properties = ImmutableDictionary<string, string?>.Empty;
        if (curable is not null)
        {
            properties = properties.Add(MeasureKey, curable.Measure!.OriginalDefinition.GetDocumentationCommentId());
        }

        Obstacle named = curable ?? obstacles[0];
        return Diagnostic.Create(Descriptor, named.Syntax.GetLocation(), properties, named.Syntax.Quote(), named.Reason);
    }
}
