using System.Collections.Immutable;
using Grasshopper.Analyzers.Rules;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.FindSymbols;

namespace Grasshopper.Analyzers.CodeFixes;

/// <summary>For GH0003: declares a predicate as an Expression, so that the call binds to Queryable.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
[System.Composition.Shared]
public sealed class UseExpressionFix : CodeFixProvider
{
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ImmutableArray.Create(OutsideCubeRule.Id);

    // Several reports may lead to one declaration.
    public override FixAllProvider? GetFixAllProvider() => null;

    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        (Diagnostic diagnostic, CancellationToken cancellationToken) = (context.Diagnostics[0], context.CancellationToken);
        Solution solution = context.Document.Project.Solution;
        if (diagnostic.AdditionalLocations.Count > 0
            || await context.Document.GetSemanticModelAsync(cancellationToken).ConfigureAwait(false) is not { } model
            || await context.Document.FindAsync(diagnostic.Location, cancellationToken).ConfigureAwait(false) is not { } predicate
            || model.GetSymbolInfo(predicate, cancellationToken).Symbol?.OriginalDefinition is not { } holder
            || model.GetTypeInfo(predicate, cancellationToken).Type is not { TypeKind: TypeKind.Delegate } function
            || model.Compilation.GetTypeByMetadataName("System.Linq.Expressions.Expression`1") is not { } expression
            || DeclaredType(holder, cancellationToken) is not { } declared
            || solution.GetDocument(declared.SyntaxTree) is not ({ } home and not SourceGeneratedDocument))
        {
            return;
        }

        TypeSyntax old = (declared as NullableTypeSyntax)?.ElementType ?? declared;
        string inner = old.IsVar ? function.ToMinimalDisplayString(model, NullableFlowState.NotNull, old.SpanStart) : old.ToString();
        TypeSyntax replacement = SyntaxFactory.ParseTypeName($"global::System.Linq.Expressions.Expression<{inner}>").Shortened(expression);
        Solution changed = home.Replace(old, replacement.WithTriviaFrom(old)).Project.Solution;

        // The callers of a method are affected by its parameter.
        ReferenceLocation[] uses = await FindUsesAsync(holder, solution, cancellationToken).ConfigureAwait(false);
        ReferenceLocation[] calls = holder is IParameterSymbol ? await FindUsesAsync(holder.ContainingSymbol, solution, cancellationToken).ConfigureAwait(false) : [];
        if (uses.Concat(calls).Select(use => use.Location).Append(declared.GetLocation()).Any(place => IsNearStatefulLambda(place, cancellationToken)))
        {
            return;
        }

        foreach (ReferenceLocation use in uses.Where(use => use.Location.SourceTree != predicate.SyntaxTree || !predicate.Span.Contains(use.Location.SourceSpan)))
        {
            if (await MayReachAnotherProviderAsync(use, cancellationToken).ConfigureAwait(false))
            {
                return;
            }
        }

        foreach (Document affected in uses.Concat(calls).Select(use => use.Document).Append(home).Distinct())
        {
            if (affected is SourceGeneratedDocument || !await affected.StillCompilesAsync(changed, cancellationToken).ConfigureAwait(false))
            {
                return;
            }
        }

        context.RegisterCodeFix(CodeAction.Create($"Make '{holder.Name}' an Expression", _ => Task.FromResult(changed), nameof(UseExpressionFix)), diagnostic);
    }

    private static TypeSyntax? DeclaredType(ISymbol holder, CancellationToken cancellationToken)
    {
        ISymbol member = holder is IParameterSymbol ? holder.ContainingSymbol : holder;
        if (member.IsVirtual || member.IsAbstract || member.IsOverride || holder.DeclaringSyntaxReferences.Length != 1)
        {
            return null;
        }

        return holder.DeclaringSyntaxReferences[0].GetSyntax(cancellationToken) switch
        {
            VariableDeclaratorSyntax { Parent: VariableDeclarationSyntax { Variables.Count: 1 } declaration } => declaration.Type,
            PropertyDeclarationSyntax property => property.Type,
            MethodDeclarationSyntax method => method.ReturnType,
            LocalFunctionStatementSyntax local => local.ReturnType,
            ParameterSyntax { Parent.Parent: BaseMethodDeclarationSyntax or LocalFunctionStatementSyntax } parameter => parameter.Type,
            _ => null,
        };
    }

    private static async Task<ReferenceLocation[]> FindUsesAsync(ISymbol symbol, Solution solution, CancellationToken cancellationToken) =>
        [.. (await SymbolFinder.FindReferencesAsync(symbol, solution, cancellationToken).ConfigureAwait(false)).SelectMany(found => found.Locations)];

    private static bool IsNearStatefulLambda(Location place, CancellationToken cancellationToken) => place.SourceTree?.GetRoot(cancellationToken)
        .FindNode(place.SourceSpan).FirstAncestorOrSelf<SyntaxNode>(node => node is StatementSyntax or MemberDeclarationSyntax)?
        .DescendantNodes().OfType<LambdaExpressionSyntax>().Any(Effects.KeepsState) == true;

    // Another use could compile and yet change its meaning: a database would be asked to translate the predicate.
    private static async Task<bool> MayReachAnotherProviderAsync(ReferenceLocation use, CancellationToken cancellationToken)
    {
        SyntaxNode? node = await use.Document.FindAsync(use.Location, cancellationToken).ConfigureAwait(false);
        while (node?.Parent is MemberAccessExpressionSyntax access ? access.Name == node : node?.Parent is InvocationExpressionSyntax { Expression: var callee } && callee == node)
        {
            node = node!.Parent;
        }

        if (node?.Parent is NameColonSyntax || (node?.Parent is AssignmentExpressionSyntax assignment && assignment.Left == node))
        {
            return false;
        }

        SemanticModel? model = await use.Document.GetSemanticModelAsync(cancellationToken).ConfigureAwait(false);
        for (Link? link = node?.Parent is ArgumentSyntax argument ? Link.Of(argument.Parent?.Parent) : null; link is not null; link = Link.Of(link.Source))
        {
            if (model?.GetTypeInfo(link.Source, cancellationToken).Type.IsCube() == true)
            {
                return false;
            }
        }

        return true;
    }
}
