using System.Linq.Expressions;
using Grasshopper.Linq.Aggregation;
using Grasshopper.Linq.Querying.Expressions;
using Grasshopper.Linq.Querying.Filters;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Linq.Querying.Operations;

/// <summary>Chooses the accumulator for <c>Sum</c>, <c>Average</c>, <c>Min</c> or <c>Max</c> of an expression of the row.</summary>
internal static class Aggregates
{
    public static bool Includes(string name) =>
        name is nameof(Queryable.Sum) or nameof(Queryable.Average) or nameof(Queryable.Min) or nameof(Queryable.Max);

    /// <summary>Counts rows, and computes the values for each.</summary>
    public static (Accumulator<long> Accumulator, Column[] Columns) Count(RiskyValues risky, RowSchema schema)
    {
        if (risky.IsEmpty)
        {
            return (new CountAccumulator(), []);
        }

        var compute = (RowFunction<bool>)RowCompiler.Compile(risky.Then(Expression.Constant(true)), schema);
        return (new ConditionalAccumulator<long>(compute, new CountAccumulator()), compute.Columns);
    }

    public static (Accumulator Accumulator, Column[] Columns) Of(string name, Expression value, Type resultType, RowSchema schema)
    {
        bool isAverage = name == nameof(Queryable.Average);
        Type plain = ColumnOperand.Plain(value.Type);
        if (name is nameof(Queryable.Min) or nameof(Queryable.Max))
        {
            RowFunction compared = RowCompiler.Compile(value.Type == resultType ? value : Expression.Convert(value, resultType), schema);
            return (Typed.Of(resultType).Extreme(compared, name == nameof(Queryable.Max)), compared.Columns);
        }

        // Widening an integer does not change an exact sum, so the column itself can be summed.
        bool isExact = plain != typeof(double) && plain != typeof(float);
        Column? widened = isExact && ColumnOperand.Of(value, schema) is { ThrowsOnNull: false } seen ? seen.Column : null;
        var typed = Typed.Of(widened?.Type.ClrType ?? value.Type);
        RowFunction operand = widened is null ? RowCompiler.Compile(value, schema) : typed.Direct(widened);
        return (isExact ? typed.ExactSum(operand, Typed.Of(resultType), isAverage) : typed.FloatSum(operand, isAverage), operand.Columns);
    }
}
