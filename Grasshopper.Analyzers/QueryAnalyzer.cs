using System.Collections.Concurrent;
using System.Collections.Immutable;
using Grasshopper.Analyzers.Queries;
using Grasshopper.Analyzers.Rows;
using Grasshopper.Analyzers.Rules;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Grasshopper.Analyzers;

/// <summary>Follows the queries on cubes once, and hands their filters to the rules.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class QueryAnalyzer : DiagnosticAnalyzer
{
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
        ImmutableArray.Create(CannotHopRule.Descriptor, NonHoppingTermRule.Descriptor, OutsideCubeRule.Descriptor, PlainRangeRule.Descriptor);

    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.RegisterCompilationStartAction(start =>
        {
            ConcurrentDictionary<ITypeSymbol, RowMembers> rows = new(SymbolEqualityComparer.Default);
            start.RegisterOperationBlockAction(block => Analyze(block, type => rows.GetOrAdd(type, key => new RowMembers(key))));
        });
    }

    private static void Analyze(OperationBlockAnalysisContext context, Func<ITypeSymbol, RowMembers> rowOf)
    {
        foreach (IOperation body in context.OperationBlocks)
        {
            Filter[] filters = QueryWalk.FiltersIn(body, rowOf, context.CancellationToken);
            IEnumerable<Diagnostic> diagnostics = CannotHopRule.Check(filters)
                .Concat(filters.SelectMany(NonHoppingTermRule.Check))
                .Concat(filters.SelectMany(OutsideCubeRule.Check))
                .Concat(filters.SelectMany(PlainRangeRule.Check));
            foreach (Diagnostic diagnostic in diagnostics)
            {
                context.ReportDiagnostic(diagnostic);
            }
        }
    }
}
