using System.Collections.Immutable;
using Grasshopper.Analyzers.Rules;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Grasshopper.Analyzers.CodeFixes;

/// <summary>For GH0003: moves a filter before the AsEnumerable, ToList or ToArray that it follows.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
[System.Composition.Shared]
public sealed class MoveFilterFix : CodeFixProvider
{
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ImmutableArray.Create(OutsideCubeRule.Id);

    public override FixAllProvider GetFixAllProvider() => WellKnownFixAllProviders.BatchFixer;

    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        (Document document, Diagnostic diagnostic, CancellationToken cancellationToken) = (context.Document, context.Diagnostics[0], context.CancellationToken);
        if (diagnostic.AdditionalLocations.Count == 0
            || await document.GetSemanticModelAsync(cancellationToken).ConfigureAwait(false) is not { } model
            || await document.FindAsync(diagnostic.Location, cancellationToken).ConfigureAwait(false) is not ExpressionSyntax predicate
            || Link.Of(await document.FindAsync(diagnostic.AdditionalLocations[0], cancellationToken).ConfigureAwait(false)) is not { } exit
            || !model.GetTypeInfo(exit.Source, cancellationToken).Type.IsQueryable()
            || Effects.KeepsState(predicate)
            || new FilterMove(model, exit).Rewrite(predicate) is not var (old, replacement))
        {
            return;
        }

        Document changed = document.Replace(old, replacement);
        if (await document.StillCompilesAsync(changed.Project.Solution, cancellationToken).ConfigureAwait(false))
        {
            context.RegisterCodeFix(CodeAction.Create($"Move the filter before '{exit.Name}'", _ => Task.FromResult(changed), nameof(MoveFilterFix)), diagnostic);
        }
    }
}
