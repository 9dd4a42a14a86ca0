using System.Linq.Expressions;
using System.Reflection;

namespace Grasshopper.Linq.Querying.Expressions;

/// <summary>Evaluates the parts of a query that do not read the row. The usual ones are read by reflection, which needs no compiling.</summary>
internal static class CapturedValues
{
    public static object? Evaluate(Expression node)
    {
        switch (node)
        {
            case ConstantExpression constant:
                return constant.Value;
            case MemberExpression member when member.Expression?.Type.IsByRefLike != true:
                return Read(member);
            case UnaryExpression { NodeType: ExpressionType.Convert, Method: null } cast when cast.Type.IsAssignableFrom(cast.Operand.Type):
                return Evaluate(cast.Operand);
            case BinaryExpression { NodeType: ExpressionType.Equal or ExpressionType.NotEqual, Right: ConstantExpression { Value: null }, IsLiftedToNull: false } test
                when test.Method is null || test.Method.DeclaringType!.Assembly == typeof(string).Assembly:
                return (Evaluate(test.Left) is null) == (test.NodeType == ExpressionType.Equal);
            case NewArrayExpression { NodeType: ExpressionType.NewArrayInit } creation:
                var array = Array.CreateInstanceFromArrayType(creation.Type, creation.Expressions.Count);
                for (int i = 0; i < array.Length; i++)
                {
                    array.SetValue(Evaluate(creation.Expressions[i]), i);
                }

                return array;
            default:
                return CompiledShapes.Get<Func<object?[], object?>>(Expression.Convert(node, typeof(object)), [], out object?[] constants)(constants);
        }
    }

    /// <summary>False if it throws. The term that needs the value is then left to run per row, and throws if a row reaches it.</summary>
    public static bool TryEvaluate(Expression node, out object? value)
    {
        try
        {
            value = Evaluate(node);
            return true;
        }
        catch (Exception)
        {
            value = null;
            return false;
        }
    }

    private static object? Read(MemberExpression node)
    {
        object? owner = node.Expression is null ? null : Evaluate(node.Expression);
        if (owner is null && node.Expression is not null)
        {
            return node.Member.Name == nameof(Nullable<>.HasValue) && node.Expression.Type.IsValueType
                ? false
                : throw new InvalidOperationException($"'{node.Member.Name}' was read from null.");
        }

        return node.Member is PropertyInfo property
            ? property.GetValue(owner, BindingFlags.DoNotWrapExceptions, null, null, null)
            : ((FieldInfo)node.Member).GetValue(owner);
    }
}
