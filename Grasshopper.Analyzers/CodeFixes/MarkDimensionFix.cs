using System.Collections.Immutable;
using Grasshopper.Analyzers.Rules;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using static Microsoft.CodeAnalysis.CSharp.SyntaxFactory;

namespace Grasshopper.Analyzers.CodeFixes;

/// <summary>For GH0001: marks the measure that the query filters on as a dimension.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
[System.Composition.Shared]
public sealed class MarkDimensionFix : CodeFixProvider
{
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ImmutableArray.Create(CannotHopRule.Id);

    // Each dimension takes key bits from the others, so each is a decision of its own.
    public override FixAllProvider? GetFixAllProvider() => null;

    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        Diagnostic diagnostic = context.Diagnostics[0];
        Project project = context.Document.Project;
        if (!diagnostic.Properties.TryGetValue(CannotHopRule.MeasureKey, out string? id) || id is null
            || await project.GetCompilationAsync(context.CancellationToken).ConfigureAwait(false) is not { } compilation
            || DocumentationCommentId.GetFirstSymbolForDeclarationId(id, compilation) is not { } measure
            || DeclarationOf(measure, context.CancellationToken) is not { } declaration
            || project.Solution.GetDocument(declaration.SyntaxTree) is not ({ } document and not SourceGeneratedDocument))
        {
            return;
        }

        // The row type may be in another project, which may not know the attribute.
        Compilation? home = await document.Project.GetCompilationAsync(context.CancellationToken).ConfigureAwait(false);
        if (home?.GetTypeByMetadataName(Symbols.Library + ".DimensionAttribute") is { } attribute)
        {
            context.RegisterCodeFix(
                CodeAction.Create($"Mark '{measure.Name}' as a [Dimension]", _ => Task.FromResult(document.Replace(declaration, Mark(declaration, attribute))), nameof(MarkDimensionFix)),
                diagnostic);
        }
    }

    // An attribute on a declaration of several fields would mark them all.
    private static SyntaxNode? DeclarationOf(ISymbol member, CancellationToken cancellationToken) =>
        member.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax(cancellationToken) switch
        {
            VariableDeclaratorSyntax { Parent: VariableDeclarationSyntax { Variables.Count: 1, Parent: FieldDeclarationSyntax field } } => field,
            (ParameterSyntax or PropertyDeclarationSyntax) and var declaration => declaration,
            _ => null,
        };

    private static SyntaxNode Mark(SyntaxNode declaration, INamedTypeSymbol attribute)
    {
        AttributeListSyntax mark = AttributeList(Token(default, SyntaxKind.OpenBracketToken, default), null,
            SingletonSeparatedList(Attribute(Edits.NameOf(attribute))), Token(default, SyntaxKind.CloseBracketToken, TriviaList(Space)));
        SyntaxNode marked = declaration.WithoutLeadingTrivia() switch
        {
            ParameterSyntax parameter => parameter.WithAttributeLists(parameter.AttributeLists.Insert(0, mark)),
            var other => ((MemberDeclarationSyntax)other).WithAttributeLists(((MemberDeclarationSyntax)other).AttributeLists.Insert(0, mark)),
        };
        return marked.WithLeadingTrivia(declaration.GetLeadingTrivia());
    }
}
