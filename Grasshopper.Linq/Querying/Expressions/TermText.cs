using System.Linq.Expressions;
using Remotion.Linq.Clauses.Expressions;

namespace Grasshopper.Linq.Querying.Expressions;

/// <summary>Prints a term much as it was written: captured variables by name, and without the compiler's conversions.</summary>
internal sealed class TermText : ExpressionVisitor
{
    private const int MaxLength = 400;

    public static string Of(Logic term)
    {
        string text = new TermText().Visit(term.Body).ToString().Replace(" AndAlso ", " && ", StringComparison.Ordinal).Replace(" OrElse ", " || ", StringComparison.Ordinal);
        text = term.IsNegated ? "!" + text : term.Body is BinaryExpression && text is ['(', .., ')'] ? text[1..^1] : text;
        return text.Length <= MaxLength ? text : text[..MaxLength] + "...";
    }

    protected override Expression VisitExtension(Expression node) =>
        node is QuerySourceReferenceExpression ? Named("r", node) : base.VisitExtension(node);

    protected override Expression VisitMember(MemberExpression node) =>
        node.Expression is ConstantExpression ? Named(node.Member.Name, node) : base.VisitMember(node);

    protected override Expression VisitUnary(UnaryExpression node) =>
        node.NodeType is ExpressionType.Convert or ExpressionType.ConvertChecked ? Named(Visit(node.Operand).ToString(), node) : base.VisitUnary(node);

    protected override Expression VisitMethodCall(MethodCallExpression node) =>
        node.Method.Name == "op_Implicit" ? Named(Visit(node.Arguments[0]).ToString(), node) : base.VisitMethodCall(node);

    private static ParameterExpression Named(string name, Expression node) => Expression.Parameter(node.Type, name);
}
