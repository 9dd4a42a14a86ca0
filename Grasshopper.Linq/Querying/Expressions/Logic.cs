using System.Linq.Expressions;

namespace Grasshopper.Linq.Querying.Expressions;

/// <summary>A boolean expression with its leading negations counted, so that they can be pushed inwards.</summary>
internal readonly record struct Logic
{
    public Logic(Expression body, bool isNegated)
    {
        while (body is UnaryExpression { NodeType: ExpressionType.Not, Method: null } not)
        {
            (body, isNegated) = (not.Operand, !isNegated);
        }

        (Body, IsNegated) = (body, isNegated);
    }

    public Expression Body { get; }

    public bool IsNegated { get; }

    public bool IsAnd => IsJunction(Body) && (Body.NodeType is ExpressionType.AndAlso or ExpressionType.And) != IsNegated;

    public bool IsOr => IsJunction(Body) && !IsAnd;

    public static bool IsJunction(Expression node) =>
        node is BinaryExpression { NodeType: ExpressionType.AndAlso or ExpressionType.OrElse or ExpressionType.And or ExpressionType.Or, Method: null }
        && node.Type == typeof(bool);

    /// <summary>Adds the terms of a conjunction, or of a disjunction, in order. Anything else is its own only term.</summary>
    public List<Logic> Flatten(bool isAnd, List<Logic> terms)
    {
        if (isAnd ? IsAnd : IsOr)
        {
            new Logic(((BinaryExpression)Body).Left, IsNegated).Flatten(isAnd, terms);
            return new Logic(((BinaryExpression)Body).Right, IsNegated).Flatten(isAnd, terms);
        }

        terms.Add(this);
        return terms;
    }

    public Expression ToExpression() => IsNegated ? Expression.Not(Body) : Body;
}
