using System.Collections.Immutable;
using Grasshopper.Analyzers.Rules;
using Grasshopper.Analyzers.Terms;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace Grasshopper.Analyzers.CodeFixes;

/// <summary>For GH0005: compares the date itself with the bounds of the year or day.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp)]
[System.Composition.Shared]
public sealed class PlainRangeFix : CodeFixProvider
{
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ImmutableArray.Create(PlainRangeRule.Id);

    public override FixAllProvider GetFixAllProvider() => WellKnownFixAllProviders.BatchFixer;

    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        Diagnostic diagnostic = context.Diagnostics[0];
        SemanticModel? model = await context.Document.GetSemanticModelAsync(context.CancellationToken).ConfigureAwait(false);

        // A year that is not a constant may be one that no date has, and then a constructor would throw.
        if (await context.Document.FindAsync(diagnostic.Location, context.CancellationToken).ConfigureAwait(false) is not BinaryExpressionSyntax term
            || model?.GetOperation(term, context.CancellationToken) is not { } operation
            || DateComparison.Of(operation) is not { Period: { } period } comparison)
        {
            return;
        }

        // The subject is repeated as it is, so a nullable's Value still throws on null.
        string subject = comparison.Subject.Syntax.ToString();
        string type = comparison.Subject.Type!.ToMinimalDisplayString(model, NullableFlowState.NotNull, term.SpanStart);
        string Bound(string relation, DateTime day) => FormattableString.Invariant($"{subject} {relation} new {type}({day.Year}, {day.Month}, {day.Day})");

        ExpressionSyntax range = SyntaxFactory.ParseExpression(comparison.Kind switch
        {
            BinaryOperatorKind.Equals => $"{Bound(">=", period.Start)} && {Bound("<", period.End)}",
            BinaryOperatorKind.NotEquals => $"{Bound("<", period.Start)} || {Bound(">=", period.End)}",
            BinaryOperatorKind.LessThan => Bound("<", period.Start),
            BinaryOperatorKind.LessThanOrEqual => Bound("<", period.End),
            BinaryOperatorKind.GreaterThan => Bound(">=", period.End),
            _ => Bound(">=", period.Start),
        });
        if (range.Kind() is SyntaxKind.LogicalAndExpression or SyntaxKind.LogicalOrExpression && term.Parent is BinaryExpressionSyntax outer && !outer.IsKind(range.Kind()))
        {
            range = SyntaxFactory.ParenthesizedExpression(range);
        }

        context.RegisterCodeFix(
            CodeAction.Create("Rewrite as a range", _ => Task.FromResult(context.Document.Replace(term, range.WithTriviaFrom(term))), nameof(PlainRangeFix)),
            diagnostic);
    }
}
