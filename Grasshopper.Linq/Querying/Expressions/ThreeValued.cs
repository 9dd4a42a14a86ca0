using System.Linq.Expressions;

namespace Grasshopper.Linq.Querying.Expressions;

/// <summary>
/// OData writes a filter in SQL's logic, as <c>(a &amp;&amp; b) == true</c> on <c>bool?</c>, which would be one term of several
/// columns. It means <c>a == true &amp;&amp; b == true</c>, whose terms can hop. C# has no such form, so the analyzer never meets it.
/// </summary>
internal static class ThreeValued
{
    public static Expression Split(Expression node) =>
        node is BinaryExpression { NodeType: ExpressionType.Equal, IsLiftedToNull: false, Method: null, Right: ConstantExpression { Value: true } } test && IsJunction(test.Left)
            ? IsTrue(test.Left)
            : node;

    private static bool IsJunction(Expression node) =>
        node is BinaryExpression { NodeType: ExpressionType.AndAlso or ExpressionType.OrElse, Method: null } && node.Type == typeof(bool?);

    private static Expression IsTrue(Expression node) => node switch
    {
        BinaryExpression junction when IsJunction(node) => Expression.MakeBinary(node.NodeType, IsTrue(junction.Left), IsTrue(junction.Right)),
        UnaryExpression { NodeType: ExpressionType.Convert, Method: null } cast when cast.Operand.Type == typeof(bool) => cast.Operand,

        // C# already takes these to be false for a null. Equality differs: there, null equals null.
        BinaryExpression { NodeType: ExpressionType.LessThan or ExpressionType.LessThanOrEqual or ExpressionType.GreaterThan or ExpressionType.GreaterThanOrEqual, IsLiftedToNull: true } order =>
            Expression.MakeBinary(node.NodeType, order.Left, order.Right, liftToNull: false, order.Method),
        _ => Expression.Equal(node, Expression.Constant(true, typeof(bool?))),
    };
}
