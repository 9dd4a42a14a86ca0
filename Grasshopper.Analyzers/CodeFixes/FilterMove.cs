using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using static Microsoft.CodeAnalysis.CSharp.SyntaxFactory;

namespace Grasshopper.Analyzers.CodeFixes;

/// <summary>Rewrites a chain so that a filter comes before the call that leaves the cube, where that keeps the result.</summary>
internal sealed class FilterMove(SemanticModel model, Link exit)
{
    public (SyntaxNode Old, SyntaxNode Replacement)? Rewrite(ExpressionSyntax predicate)
    {
        if (predicate.Ancestors().FirstOrDefault(parent => parent is not ParenthesizedExpressionSyntax) is WhereClauseSyntax clause)
        {
            return MoveClause(clause);
        }

        if (predicate is not LambdaExpressionSyntax { Parent: ArgumentSyntax argument } || Link.Of(argument.Parent?.Parent) is not { } filter || !PassesOnlySorts(filter))
        {
            return null;
        }

        return filter.Name == "Where" ? MoveWhere(filter, predicate) : MoveOutOfTerminal(filter, argument);
    }

    // A filter must not pass a Select, which changes its parameter, or another filter, which may guard it.
    private bool PassesOnlySorts(Link filter)
    {
        Link? link = Link.Of(filter.Source);
        while (link is { Name: "OrderBy" or "OrderByDescending" or "ThenBy" or "ThenByDescending" or "ToList" or "ToArray" or "AsEnumerable" } && link != exit)
        {
            link = Link.Of(link.Source);
        }

        return link == exit;
    }

    private (SyntaxNode, SyntaxNode)? MoveOutOfTerminal(Link filter, ArgumentSyntax predicate)
    {
        if (filter.Source == exit.Call)
        {
            // The cube answers Count(p) and its like by itself, and nothing is left to copy.
            return (filter.Call, filter.On(exit.Source));
        }

        ExpressionSyntax rest = filter.Source.ReplaceNode(exit.Call, exit.On(filter.Beside(exit.Source, "Where", predicate.WithoutTrivia())));
        ArgumentListSyntax arguments = filter.Call.ArgumentList;

        // All asks about the rows that a Where would drop.
        return filter.Name == "All" ? null : (filter.Call, filter.On(rest).WithArgumentList(arguments.WithArguments(arguments.Arguments.Remove(predicate))));
    }

    private (SyntaxNode, SyntaxNode)? MoveWhere(Link filter, ExpressionSyntax predicate)
    {
        if (WouldRunTooEarly(predicate))
        {
            return null;
        }

        ExpressionSyntax rest = filter.Source.ReplaceNode(exit.Call, exit.On(filter.On(exit.Source)));
        if (filter.Source == exit.Call && filter.Next is { Name: "ToList" or "ToArray" } copy && copy.Name == exit.Name)
        {
            return (copy.Call, rest.WithTrailingTrivia(copy.Call.GetTrailingTrivia()));
        }

        return (filter.Call, (NeedsItsType(filter) ? filter.Beside(rest, "AsEnumerable") : rest).WithTrailingTrivia(filter.Call.GetTrailingTrivia()));
    }

    private (SyntaxNode, SyntaxNode)? MoveClause(WhereClauseSyntax clause)
    {
        if (clause.Parent is not QueryBodySyntax { Parent: QueryExpressionSyntax { FromClause: { Type: null } from } query } body
            || from.Expression != exit.Call
            || !body.Clauses.TakeWhile(earlier => earlier != clause).All(earlier => earlier is OrderByClauseSyntax)
            || WouldRunTooEarly(clause.Condition))
        {
            return null;
        }

        // Without its filter, a query that only sorts would have another type.
        if (body.Clauses.Last() == clause && body.Clauses.Count > 1)
        {
            return null;
        }

        ExpressionSyntax lambda = ParseExpression($"{from.Identifier.Text} => {clause.Condition}");
        return (query, query
            .WithFromClause(from.WithExpression(exit.On(exit.Beside(exit.Source, "Where", Argument(lambda)))))
            .WithBody(body.WithClauses(body.Clauses.Remove(clause))));
    }

    // Where gave an IEnumerable. A list or an array in its place would change what 'var' means, or which Reverse is called.
    private bool NeedsItsType(Link filter)
    {
        if (model.GetTypeInfo(filter.Source).Type.SameAs(model.GetTypeInfo(filter.Call).Type) || filter.Call.Parent is CommonForEachStatementSyntax)
        {
            return false;
        }

        return filter.Next is not { } next || next.Name is "Reverse" or "Contains" or "SequenceEqual"
            || !(model.GetSymbolInfo(next.Call).Symbol?.ContainingType).Is("System.Linq", "Enumerable");
    }

    // After a copy, Where is lazy. Before it, the predicate runs at once, and would miss a later change to a variable.
    private bool WouldRunTooEarly(ExpressionSyntax predicate) =>
        exit.Call.AncestorsAndSelf().TakeWhile(node => !node.Span.Contains(predicate.Span)).Any(node => Link.Of(node) is { Name: "ToList" or "ToArray" })
        && Effects.ReadsWhatChangesLater(predicate, model);
}
