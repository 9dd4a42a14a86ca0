using Grasshopper.Analyzers.Queries;
using Grasshopper.Analyzers.Terms;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Grasshopper.Analyzers.Rules;

/// <summary>GH0003: LINQ to Objects runs a filter that the cube could have had.</summary>
/// <remarks>The report points at the predicate. The call that left the cube, if there is one, is its additional location.</remarks>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class OutsideCubeRule() : FilterRule(Descriptor)
{
    internal const string Id = "GH0003";

    private static readonly DiagnosticDescriptor Descriptor = new(
        Id,
        "The filter runs outside the cube",
        "The filter '{0}' runs outside the cube, because {1}",
        "Performance",
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true,
        "The cube sees only the operators of IQueryable. It builds an object for every row that it hands to LINQ to Objects, however few the filter keeps.");

    private protected override IEnumerable<Diagnostic> Check(Filter[] filters) => filters.SelectMany(Check);

    private static IEnumerable<Diagnostic> Check(Filter filter)
    {
        (Operator applied, QueryState state, _) = filter.Arrivals[0];
        if (applied is not { IsEnumerable: true, Kind: not OperatorKind.Barrier, Function: { } predicate } || !filter.Arrivals.All(CouldReachCube))
        {
            yield break;
        }

        // In query syntax the lambda is the compiler's, and only its result has text.
        SyntaxNode syntax = predicate.AsLambda() is { Syntax: not AnonymousFunctionExpressionSyntax } clause ? clause.Result()?.Syntax ?? clause.Syntax : predicate.Syntax;
        if (Term.Of(predicate.AsLambda(), null) is { } term && !term.Operation.DescendantsAndSelf().Any(part => term.Part(part).IsParameter))
        {
            yield break;
        }

        yield return state.Exit is { } exit
            ? Diagnostic.Create(Descriptor, syntax.GetLocation(), [exit.Call.Syntax.GetLocation()], syntax.Quote(), $"it comes after '{exit.Name}'")
            : Diagnostic.Create(Descriptor, syntax.GetLocation(), syntax.Quote(), $"it is a delegate and not an expression, so the call binds to Enumerable.{applied.Name}");
    }

    private static bool CouldReachCube(Arrival arrival) => arrival.State is { Row: not null, Barrier: null } state
        && (state.Exit is not null || (!state.IsOutside && arrival.Operator.Source.Unconverted().Type.IsQueryable()));
}
