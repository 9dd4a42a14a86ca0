using System.Linq.Expressions;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Grasshopper.Tests.Support;

/// <summary>Builds the expression trees that the C# compiler would, for types that a test only knows when it runs.</summary>
internal static class Syntax
{
    private static readonly ExpressionType[] AllComparisons =
    [
        ExpressionType.Equal, ExpressionType.NotEqual,
        ExpressionType.LessThan, ExpressionType.LessThanOrEqual, ExpressionType.GreaterThan, ExpressionType.GreaterThanOrEqual,
    ];

    public static Type Plain(Type type) => Nullable.GetUnderlyingType(type) ?? type;

    public static bool IsNullable(Type type) => Plain(type) != type;

    public static Type Lifted(Type type) => type.IsValueType ? typeof(Nullable<>).MakeGenericType(Plain(type)) : type;

    public static ExpressionType[] Comparisons(Type type) => Plain(type) == typeof(bool) || type == typeof(string) ? AllComparisons[..2] : AllComparisons;

    public static Expression Convert(Expression value, Type type) => value.Type == type ? value : Expression.Convert(value, type);

    /// <summary>Enums become integers, and small integers become <see cref="int"/>.</summary>
    public static Expression Promote(Expression value)
    {
        Type type = Plain(value.Type);
        type = Type.GetTypeCode(type) is >= TypeCode.Char and < TypeCode.Int32 ? typeof(int) : type.IsEnum ? type.GetEnumUnderlyingType() : type;
        return Convert(value, IsNullable(value.Type) ? Lifted(type) : type);
    }

    /// <summary>Applies an operator to two values of one type, either of which may be nullable.</summary>
    public static Expression Binary(ExpressionType op, Expression left, Expression right)
    {
        (left, right) = (Promote(left), Promote(right));
        Type type = IsNullable(left.Type) ? left.Type : right.Type;
        return Expression.MakeBinary(op, Convert(left, type), Convert(right, type));
    }

    public static Expression<Func<T, bool>> Not<T>(Expression<Func<T, bool>> predicate) =>
        predicate.Update(Expression.Not(predicate.Body), predicate.Parameters);

    /// <summary>Reads a variable as a lambda reads one that it has captured.</summary>
    public static Expression Captured(IStrongBox variable) => Expression.Field(Expression.Constant(variable), nameof(StrongBox<>.Value));

    public static Expression Inline(LambdaExpression lambda, params Expression[] arguments) =>
        Rewrite(lambda.Body, node => node is ParameterExpression name && lambda.Parameters.IndexOf(name) is >= 0 and int i ? arguments[i] : null);

    /// <summary>Replaces each node for which <paramref name="replace"/> gives something.</summary>
    public static Expression Rewrite(Expression tree, Func<Expression, Expression> replace) => new Rewriter(replace).Visit(tree);

    /// <summary>The tree as text, with the values of captured variables.</summary>
    public static string Show(Expression tree) => Rewrite(tree, node => node is MemberExpression { Expression: ConstantExpression owner, Member: FieldInfo field }
        ? Expression.Parameter(node.Type, $"{{{Shorten(field.GetValue(owner.Value))}}}")
        : null).ToString();

    private static string Shorten(object value) => value is IQueryable or Delegate or Random ? value.GetType().Name : string.Concat(Text.Exact(value).Take(200));

    private sealed class Rewriter(Func<Expression, Expression> replace) : ExpressionVisitor
    {
        public override Expression Visit(Expression node) => node is null ? null : replace(node) ?? base.Visit(node);
    }
}
