using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Grasshopper.Analyzers.CodeFixes;

/// <summary>Signs that a predicate's result depends on when, or how often, it runs.</summary>
internal static class Effects
{
    /// <summary>
    /// Whether the code changes something that an expression tree is allowed to change, as <c>seen.Add(r.City)</c> does.
    /// The cube takes a predicate to be pure, and may run it once for many rows.
    /// </summary>
    public static bool KeepsState(SyntaxNode code) => code.DescendantNodesAndSelf().Any(node =>
        Link.Of(node) is { Name: "Add" or "TryAdd" or "Remove" or "TryRemove" or "Dequeue" or "TryDequeue" or "Pop" or "TryPop" or "MoveNext" }
        || (node is ArgumentSyntax argument && IsByReference(argument)));

    /// <summary>Whether code after the predicate, in the same member, changes a variable that it reads.</summary>
    public static bool ReadsWhatChangesLater(ExpressionSyntax predicate, SemanticModel model)
    {
        IEnumerable<ISymbol> Named(SyntaxNode code) =>
            code.DescendantNodesAndSelf().OfType<IdentifierNameSyntax>().Select(name => model.GetSymbolInfo(name).Symbol).OfType<ISymbol>();

        SyntaxNode member = predicate.Ancestors().First(parent => parent is CompilationUnitSyntax or (MemberDeclarationSyntax and not GlobalStatementSyntax));
        HashSet<ISymbol> read = new(Named(predicate), SymbolEqualityComparer.Default);
        return member.DescendantNodes().Where(node => node.SpanStart >= predicate.Span.End).Select(TargetOf).OfType<ExpressionSyntax>().SelectMany(Named).Any(read.Contains);
    }

    private static bool IsByReference(ArgumentSyntax argument) => argument.RefKindKeyword.Kind() is SyntaxKind.RefKeyword or SyntaxKind.OutKeyword;

    // The variable that an expression writes, or the object on which a statement calls a method.
    private static ExpressionSyntax? TargetOf(SyntaxNode node) => node switch
    {
        AssignmentExpressionSyntax { Parent: not InitializerExpressionSyntax } assignment => assignment.Left,
        PrefixUnaryExpressionSyntax step when step.Kind() is SyntaxKind.PreIncrementExpression or SyntaxKind.PreDecrementExpression => step.Operand,
        PostfixUnaryExpressionSyntax step when !step.IsKind(SyntaxKind.SuppressNullableWarningExpression) => step.Operand,
        ArgumentSyntax argument when IsByReference(argument) => argument.Expression,
        ExpressionStatementSyntax statement => Link.Of(statement.Expression)?.Source as IdentifierNameSyntax,
        _ => null,
    };
}
