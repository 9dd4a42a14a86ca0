using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using Grasshopper.Analyzers.Queries;
using Grasshopper.Analyzers.Rows;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Grasshopper.Analyzers.Rules;

/// <summary>A rule about the filters of queries on cubes. The rules share one walk of each member's body.</summary>
public abstract class FilterRule : DiagnosticAnalyzer
{
    // Weak keys, so that an editor's old compilations can be collected.
    private static readonly ConditionalWeakTable<IOperation, Filter[]> Walks = new();
    private static readonly ConditionalWeakTable<Compilation, ConcurrentDictionary<ITypeSymbol, RowMembers>> Rows = new();

    private protected FilterRule(DiagnosticDescriptor descriptor) => SupportedDiagnostics = ImmutableArray.Create(descriptor);

    public sealed override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; }

    public sealed override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.RegisterOperationBlockAction(Analyze);
    }

    /// <param name="filters">Those of one member's body, in the order of the text.</param>
    private protected abstract IEnumerable<Diagnostic> Check(Filter[] filters);

    private void Analyze(OperationBlockAnalysisContext context)
    {
        RowMembers RowOf(ITypeSymbol type) => Rows.GetValue(context.Compilation, _ => new(SymbolEqualityComparer.Default)).GetOrAdd(type, key => new RowMembers(key));

        foreach (IOperation body in context.OperationBlocks)
        {
            foreach (Diagnostic diagnostic in Check(Walks.GetValue(body, key => QueryWalk.FiltersIn(key, RowOf, context.CancellationToken))))
            {
                context.ReportDiagnostic(diagnostic);
            }
        }
    }
}
