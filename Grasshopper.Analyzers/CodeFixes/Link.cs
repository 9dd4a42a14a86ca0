using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using static Microsoft.CodeAnalysis.CSharp.SyntaxFactory;

namespace Grasshopper.Analyzers.CodeFixes;

/// <summary>A call in a chain, written as <c>source.Name(arguments)</c>.</summary>
internal sealed record Link(InvocationExpressionSyntax Call, MemberAccessExpressionSyntax Access)
{
    public ExpressionSyntax Source => Access.Expression;

    public string Name => Access.Name.Identifier.Text;

    /// <summary>The call that is made on this one's result.</summary>
    public Link? Next => Call.Parent is MemberAccessExpressionSyntax access ? Of(access.Parent) : null;

    public static Link? Of(SyntaxNode? node) => node is InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax access } call ? new Link(call, access) : null;

    /// <summary>The same call on another source, which keeps the line break after the old one.</summary>
    public InvocationExpressionSyntax On(ExpressionSyntax source) =>
        Call.WithExpression(Access.WithExpression(source.WithTrailingTrivia(Source.GetTrailingTrivia())));

    /// <summary>A new call that is laid out as this one is: on a line of its own, or not.</summary>
    public InvocationExpressionSyntax Beside(ExpressionSyntax source, string name, params ArgumentSyntax[] arguments)
    {
        SyntaxToken dot = Token(TriviaList(Access.OperatorToken.LeadingTrivia.Reverse().TakeWhile(IsSpace)), SyntaxKind.DotToken, default);
        SyntaxTriviaList lineBreak = TriviaList(Source.GetTrailingTrivia().Where(trivia => trivia.IsKind(SyntaxKind.EndOfLineTrivia)));
        return InvocationExpression(
            MemberAccessExpression(SyntaxKind.SimpleMemberAccessExpression, source.WithTrailingTrivia(lineBreak), dot, IdentifierName(name)),
            ArgumentList(SeparatedList(arguments)));
    }

    private static bool IsSpace(SyntaxTrivia trivia) => trivia.IsKind(SyntaxKind.WhitespaceTrivia);
}
