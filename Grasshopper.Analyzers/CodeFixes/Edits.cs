using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Simplification;

namespace Grasshopper.Analyzers.CodeFixes;

/// <summary>Steps that the fixes share.</summary>
internal static class Edits
{
    /// <summary>A type by its full name. The editor shortens it, and adds the using directive that this needs.</summary>
    public static NameSyntax NameOf(INamedTypeSymbol type) => SyntaxFactory
        .ParseName("global::" + type.ContainingNamespace.ToDisplayString() + "." + type.Name)
        .Shortened(type);

    public static T Shortened<T>(this T name, INamedTypeSymbol type)
        where T : TypeSyntax => name.WithAdditionalAnnotations(
            Simplifier.Annotation,
            Simplifier.AddImportsAnnotation,
            new SyntaxAnnotation("SymbolId", DocumentationCommentId.CreateReferenceId(type.OriginalDefinition)));

    public static async Task<SyntaxNode?> FindAsync(this Document document, Location location, CancellationToken cancellationToken) =>
        (await document.GetSyntaxRootAsync(cancellationToken).ConfigureAwait(false))?.FindNode(location.SourceSpan, getInnermostNodeForTie: true);

    public static Document Replace(this Document document, SyntaxNode old, SyntaxNode replacement) =>
        document.WithSyntaxRoot(old.AncestorsAndSelf().Last().ReplaceNode(old, replacement));

    /// <summary>
    /// Whether a document has no more errors in the changed solution than it had. Expression trees allow only a part
    /// of C#, and the compiler is the judge of which part.
    /// </summary>
    public static async Task<bool> StillCompilesAsync(this Document document, Solution changed, CancellationToken cancellationToken) =>
        await CountErrorsAsync(changed.GetDocument(document.Id)!, cancellationToken).ConfigureAwait(false)
            <= await CountErrorsAsync(document, cancellationToken).ConfigureAwait(false);

    private static async Task<int> CountErrorsAsync(Document document, CancellationToken cancellationToken)
    {
        SemanticModel model = (await document.GetSemanticModelAsync(cancellationToken).ConfigureAwait(false))!;
        return model.GetDiagnostics(cancellationToken: cancellationToken).Count(diagnostic => diagnostic.DefaultSeverity == DiagnosticSeverity.Error);
    }
}
