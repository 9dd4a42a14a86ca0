using System.Linq.Expressions;
using Grasshopper.Linq.Querying.Expressions;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Linq.Querying.Filters;

/// <summary>
/// Recognizes the terms that compare one column with values. They become tests that bind by binary search, with no code
/// compiled, and work on measures and near-unique dimensions too. Whatever is not certain to mean the same is left alone.
/// </summary>
internal sealed class ComparisonTranslator(RowSchema schema)
{
    private static readonly ValueTest IsNull = new ValueTest.IsNull();

    /// <summary>Null if the term is not such a comparison, or its value cannot be read.</summary>
    public Filter.Term? Translate(Expression term) => term switch
    {
        BinaryExpression binary when Mirror(binary.NodeType) is { } mirrored && IsBuiltIn(binary) =>
            Compare(binary.Left, binary.NodeType, binary.Right) ?? Compare(binary.Right, mirrored, binary.Left),
        MemberExpression { Member.Name: nameof(Nullable<>.HasValue), Expression: { Type.IsValueType: true } owner } when Operand(owner) is { } operand =>
            operand.Test(IsNull, isNegated: true),
        MethodCallExpression { Method.Name: nameof(Equals) } call => TranslateEquals(call),
        MethodCallExpression call when Membership.Parts(call) is var (collection, item) && Operand(item) is { Rounds: false } operand =>
            TryValue(collection, out object? value) && Membership.Values(value, item.Type) is { } members ? operand.Test(operand.Members(members)) : null,
        _ => Operand(term)?.Test(new ValueTest.Range(true, true, true, true)),
    };

    /// <summary>Reads an expression that is the same for every row.</summary>
    public bool TryValue(Expression node, out object? value)
    {
        value = null;
        return RowUsage.Of(node, schema) is { ReadsRow: false, IsPure: true } && CapturedValues.TryEvaluate(node, out value);
    }

    // An operator that a user declared, and reference equality on strings, have meanings of their own.
    private static bool IsBuiltIn(BinaryExpression binary) => binary.Method is null
        ? binary.Left.Type.IsValueType || binary.Left is ConstantExpression { Value: null } || binary.Right is ConstantExpression { Value: null }
        : binary.Method.IsSpecialName && binary.Method.DeclaringType == ColumnOperand.Plain(binary.Left.Type);

    private static ExpressionType? Mirror(ExpressionType comparison) => comparison switch
    {
        ExpressionType.Equal or ExpressionType.NotEqual => comparison,
        ExpressionType.LessThan => ExpressionType.GreaterThan,
        ExpressionType.LessThanOrEqual => ExpressionType.GreaterThanOrEqual,
        ExpressionType.GreaterThan => ExpressionType.LessThan,
        ExpressionType.GreaterThanOrEqual => ExpressionType.LessThanOrEqual,
        _ => null,
    };

    private static Filter.Term Compare(ColumnOperand operand, ExpressionType comparison, object? value)
    {
        bool isEquality = comparison is ExpressionType.Equal or ExpressionType.NotEqual;
        ValueTest? test = value switch
        {
            null => isEquality ? IsNull : null,
            double.NaN or float.NaN => null,
            _ => RangeOf(operand, comparison, value),
        };
        return operand.Test(test ?? new ValueTest.Members(operand.Column.Type.NewArray(0)), comparison == ExpressionType.NotEqual);
    }

    // Null if no value of the column's type is in the range.
    private static ValueTest.Range? RangeOf(ColumnOperand operand, ExpressionType comparison, object value)
    {
        (object? floor, object? ceiling) = Narrowing.Around(value, operand.Stored, operand.Seen);

        // NaN is stored below every number, but is in no range.
        object? least = operand.Stored == typeof(double) ? double.NegativeInfinity : operand.Stored == typeof(float) ? (object)float.NegativeInfinity : null;
        return comparison switch
        {
            ExpressionType.LessThan => new(least, true, ceiling, false),
            ExpressionType.LessThanOrEqual => floor is null ? null : new(least, true, floor, true),
            ExpressionType.GreaterThan => new(floor, false, null, false),
            ExpressionType.GreaterThanOrEqual => ceiling is null ? null : new(ceiling, true, null, false),
            _ => floor is null || ceiling is null ? null : new(ceiling, true, floor, true),
        };
    }

    private ColumnOperand? Operand(Expression node) => ColumnOperand.Of(node, schema);

    private Filter.Term? Compare(Expression left, ExpressionType comparison, Expression right)
    {
        // a.CompareTo(b) < 0 says a < b, except for floats, where it orders NaN, and strings, where it follows the culture.
        if (left is MethodCallExpression { Method.Name: nameof(IComparable.CompareTo), Object: { } first, Arguments: [var second] }
            && right is ConstantExpression { Value: 0 } && first.Type == second.Type
            && Type.GetTypeCode(first.Type) is not (TypeCode.String or TypeCode.Single or TypeCode.Double))
        {
            return Compare(first, comparison, second) ?? Compare(second, Mirror(comparison)!.Value, first);
        }

        return Operand(left) is { } operand && TryValue(right, out object? value) && (value is null || value.GetType() == operand.Seen)
            ? Compare(operand, comparison, value)
            : null;
    }

    private Filter.Term? TranslateEquals(MethodCallExpression call)
    {
        Expression[] arguments = call.Object is null ? [.. call.Arguments] : [call.Object, .. call.Arguments];
        if (arguments is not ([_, _] or [_, _, ConstantExpression { Value: StringComparison.Ordinal }])
            || arguments[0].Type != arguments[1].Type || call.Method.DeclaringType != arguments[0].Type)
        {
            return null;
        }

        bool isColumnFirst = Operand(arguments[0]) is not null;
        if (Operand(arguments[isColumnFirst ? 0 : 1]) is not { Rounds: false } operand || !TryValue(arguments[isColumnFirst ? 1 : 0], out object? value)
            || (value is null && !isColumnFirst && call.Object is not null))
        {
            return null;
        }

        return operand.Test(operand.Members(new[] { value })) with
        {
            ThrowsOnNull = operand.ThrowsOnNull || (isColumnFirst && call.Object is { Type.IsValueType: false }),
        };
    }
}
