using System.Linq.Expressions;
using System.Runtime.CompilerServices;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Linq.Querying.Expressions;

/// <summary>
/// The first pass over a query, which makes it safe for the recursive ones that follow: it balances long chains of
/// <c>||</c> and <c>&amp;&amp;</c>, keeping their order, and refuses a tree that is still too deep or too large.
/// </summary>
internal sealed class TreePreparer : ExpressionVisitor
{
    public const int MaxDepth = 400;
    public const int MaxNodes = 250_000;
    public const int MaxOperators = 1_000;

    private int _depth;
    private int _nodes;

    public static CubeException TooLarge(string limit) =>
        new($"The query is too large: it has more than {limit}. Simplify it, for example by putting its values in a collection and using Contains.");

    public override Expression? Visit(Expression? node)
    {
        CountNode();
        if (++_depth > MaxDepth || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw TooLarge($"{Math.Min(_depth - 1, MaxDepth)} levels of nesting");
        }

        node = base.Visit(node);
        _depth--;
        return node;
    }

    protected override Expression VisitBinary(BinaryExpression node)
    {
        if (!Logic.IsJunction(node) || (node.Left.NodeType != node.NodeType && node.Right.NodeType != node.NodeType))
        {
            return ThreeValued.Split(base.VisitBinary(node));
        }

        List<Expression> terms = [];
        Stack<Expression> waiting = new([node]);
        while (waiting.TryPop(out Expression? next))
        {
            if (next.NodeType == node.NodeType && Logic.IsJunction(next))
            {
                CountNode();
                waiting.Push(((BinaryExpression)next).Right);
                waiting.Push(((BinaryExpression)next).Left);
            }
            else
            {
                terms.Add(Visit(next)!);
            }
        }

        return Balance(node.NodeType, terms, 0, terms.Count);
    }

    // Re-linq would read through a creation, dropping a member's own logic and whatever the other members throw. A conversion hides it.
    protected override Expression VisitMember(MemberExpression node) => node.Expression is MemberInitExpression or NewExpression { Members: not null }
        ? node.Update(Expression.Convert(Visit(node.Expression)!, node.Expression.Type))
        : base.VisitMember(node);

    // Re-linq puts the assigned value in place of a read of its member, and C# leaves out a conversion to a base type.
    protected override MemberAssignment VisitMemberAssignment(MemberAssignment node)
    {
        (Expression value, Type type) = (Visit(node.Expression)!, RowMembers.TypeOf(node.Member));
        return node.Update(value.Type == type ? value : Expression.Convert(value, type));
    }

    private static Expression Balance(ExpressionType junction, List<Expression> terms, int start, int count) => count == 1
        ? terms[start]
        : Expression.MakeBinary(junction, Balance(junction, terms, start, count / 2), Balance(junction, terms, start + (count / 2), count - (count / 2)));

    private void CountNode()
    {
        if (++_nodes > MaxNodes)
        {
            throw TooLarge($"{MaxNodes} nodes");
        }
    }
}
