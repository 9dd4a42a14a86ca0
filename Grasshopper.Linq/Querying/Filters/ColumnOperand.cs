using System.Linq.Expressions;
using Grasshopper.Linq.Querying.Expressions;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Linq.Querying.Filters;

/// <summary>A column seen through conversions that keep its order.</summary>
/// <param name="Column">The column.</param>
/// <param name="Seen">The type that it is converted to, without nullability.</param>
/// <param name="ThrowsOnNull">Whether a conversion, or <c>Value</c>, takes a nullable to a plain type.</param>
/// <param name="Rounds">Whether the last conversion can make two values one, as <c>long</c> to <c>double</c> does.</param>
internal sealed record ColumnOperand(Column Column, Type Seen, bool ThrowsOnNull, bool Rounds)
{
    /// <summary>The column's type, without nullability.</summary>
    public Type Stored => Plain(Column.Type.ClrType);

    public static Type Plain(Type type) => Nullable.GetUnderlyingType(type) ?? type;

    public static ColumnOperand? Of(Expression node, RowSchema schema)
    {
        if (RowUsage.ColumnOf(node, schema) is { } column)
        {
            return new(column, Plain(node.Type), false, false);
        }

        Expression? inner = node switch
        {
            UnaryExpression { NodeType: ExpressionType.Convert or ExpressionType.ConvertChecked } cast
                when cast.Method is null || cast.Method.DeclaringType == typeof(decimal) => cast.Operand,
            MemberExpression { Member.Name: nameof(Nullable<>.Value), Expression: { } owner } when Nullable.GetUnderlyingType(owner.Type) is not null => owner,
            _ => null,
        };
        if (inner is null || Of(inner, schema) is not { } operand)
        {
            return null;
        }

        Type target = Plain(node.Type);
        bool rounds = operand.Rounds;
        return target == operand.Seen || (!rounds && Narrowing.KeepsOrder(operand.Stored, target, out rounds) && Narrowing.KeepsOrder(operand.Seen, target, out _))
            ? new(operand.Column, target, operand.ThrowsOnNull || (inner.Type != Plain(inner.Type) && node.Type == target), rounds)
            : null;
    }

    public Filter.Term Test(ValueTest test, bool isNegated = false) => new(Column, test, isNegated, ThrowsOnNull);

    /// <summary>A test for these values of the seen type, under <c>Equals</c>. The conversion must not round.</summary>
    public ValueTest.Members Members(Array values)
    {
        if (values.GetType().GetElementType() == Column.Type.ClrType)
        {
            return new(values);
        }

        List<object?> members = [];
        foreach (object? value in values)
        {
            if (value is null)
            {
                members.AddRange(Column.Type.ClrType.IsValueType && Stored == Column.Type.ClrType ? [] : [null]);
            }
            else if (Narrowing.Around(value, Stored, Seen) is ({ } floor, var ceiling) && floor.Equals(ceiling))
            {
                members.Add(floor);
            }
        }

        Array typed = Column.Type.NewArray(members.Count);
        for (int i = 0; i < members.Count; i++)
        {
            typed.SetValue(members[i], i);
        }

        return new(typed);
    }
}
