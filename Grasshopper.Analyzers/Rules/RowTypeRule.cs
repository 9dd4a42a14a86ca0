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
        if (method.TypeArguments.Length == 1 && MakesCube(method) && new RowMembers(method.TypeArguments[0]).Fault is { } fault)
        {
            string row = method.TypeArguments[0].ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat);
            context.ReportDiagnostic(Diagnostic.Create(Descriptor, TypeArgumentOf(context.Operation.Syntax).GetLocation(), row, fault));
        }
    }

    private static bool MakesCube(IMethodSymbol method) => method.Name switch
    {
        "Create" => method.ContainingType.Is(Symbols.Library, "Cube"),
        "Open" => method.ContainingType.Is("Grasshopper.Storage.Faster", "FasterCube"),
        "AddCube" => method.ContainingType.Is("Grasshopper.Hosting", "CubeServiceCollectionExtensions"),
        "OpenCubeAsync" => method.ContainingType.Is("Grasshopper.Cluster", "ClusterCubeExtensions"),
        _ => false,
    };

    // The receiver of an extension method may have type arguments of its own.
    private static SyntaxNode TypeArgumentOf(SyntaxNode use) => use switch
    {
        InvocationExpressionSyntax call => TypeArgumentOf(call.Expression),
        MemberAccessExpressionSyntax access => TypeArgumentOf(access.Name),
        MemberBindingExpressionSyntax binding => TypeArgumentOf(binding.Name),
        GenericNameSyntax name => name.TypeArgumentList.Arguments[0],
        _ => use,
    };
}
