using System.Linq.Expressions;
using System.Reflection;
using Grasshopper.Linq.Schema;
using Remotion.Linq.Clauses.Expressions;
using static System.Linq.Expressions.ExpressionType;

namespace Grasshopper.Linq.Querying.Expressions;

/// <summary>Knows common operations that never throw, and which can therefore be left out or reordered.</summary>
internal static class Harmless
{
    /// <summary>Judges the node's own operation, and not its operands.</summary>
    public static bool Is(Expression node) => node switch
    {
        ConstantExpression or ParameterExpression or QuerySourceReferenceExpression or ConditionalExpression => true,
        NewExpression or MemberInitExpression => true,
        MemberExpression { Member: FieldInfo, Expression: null or ConstantExpression { Value: not null } } => true,
        MemberExpression { Expression.Type: { IsValueType: true } owner } member => member.Member.Name != nameof(Nullable<>.Value) && IsColumnType(owner),
        UnaryExpression { NodeType: ExpressionType.Convert } cast => Converts(cast),
        UnaryExpression { NodeType: Not or Negate, Method: null } => true,
        BinaryExpression { NodeType: Equal or NotEqual or LessThan or LessThanOrEqual or GreaterThan or GreaterThanOrEqual } test =>
            test.Method is null || IsColumnType(test.Method.DeclaringType!),
        BinaryExpression { NodeType: Add or Subtract or Multiply or And or Or or ExclusiveOr or AndAlso or OrElse or Coalesce or LeftShift or RightShift, Method: null } => true,
        BinaryExpression { NodeType: Divide or Modulo, Method: null } division =>
            division.Right is ConstantExpression { Value: int and > 0 } || division.Type == typeof(double) || division.Type == typeof(float),
        _ => false,
    };

    private static bool IsColumnType(Type type) => ColumnTypes.Find(type) is not null;

    private static bool Converts(UnaryExpression cast)
    {
        Type from = cast.Operand.Type;
        bool unwraps = Nullable.GetUnderlyingType(from) is not null && Nullable.GetUnderlyingType(cast.Type) is null;
        return cast.Method is null
            ? cast.Type.IsAssignableFrom(from) || (from.IsValueType && !unwraps)
            : cast.Method.DeclaringType == typeof(decimal) && cast.Method.Name == "op_Implicit" && !unwraps;
    }
}
