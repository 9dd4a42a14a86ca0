using System.Collections.Immutable;
using Grasshopper.Analyzers.Rows;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Grasshopper.Analyzers.Rules;

/// <summary>GH0004: a cube is made for a row type that the engine will refuse.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class RowTypeRule : DiagnosticAnalyzer
{
    private static readonly DiagnosticDescriptor Descriptor = new(
        "GH0004",
        "The row type cannot be stored",
        "The row type {0} cannot be stored: {1}",
        "Usage",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true,
        "A row type needs a dimension, a way to construct it, and a supported type for each stored member. Otherwise creating or opening the cube throws.");

    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = ImmutableArray.Create(Descriptor);

    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.RegisterOperationAction(Analyze, OperationKind.Invocation, OperationKind.MethodReference);
    }

    private static void Analyze(OperationAnalysisContext context)
    {
        IMethodSymbol method = (context.Operation as IInvocationOperation)?.TargetMethod ?? ((IMethodReferenceOperation)context.Operation).Method;
        if (!method.ReturnType.IsCube() || !(method.ContainingType.Is(Symbols.Library, "Cube") || method.ContainingType.Is("Grasshopper.Storage.Faster", "FasterCube")))
        {
            return;
        }

        ITypeSymbol row = ((INamedTypeSymbol)method.ReturnType).TypeArguments[0];
        if (new RowMembers(row).Fault is { } fault)
        {
            SyntaxNode syntax = context.Operation.Syntax;
            SyntaxNode place = syntax.DescendantNodes().OfType<TypeArgumentListSyntax>().FirstOrDefault()?.Arguments.FirstOrDefault() ?? syntax;
            context.ReportDiagnostic(Diagnostic.Create(Descriptor, place.GetLocation(), row.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat), fault));
        }
    }
}
