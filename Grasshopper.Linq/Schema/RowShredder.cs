using System.Linq.Expressions;

namespace Grasshopper.Linq.Schema;

/// <summary>Copies a row object's members into the columns of a batch.</summary>
internal static class RowShredder<T>
{
    private static readonly Func<T, Array[], int, long> Shred = Compile();
    private static readonly bool CanBeDerived = !typeof(T).IsSealed;

    /// <exception cref="ArgumentException">The row is null, or of a derived type.</exception>
    public static void Append(RowBatch batch, T row)
    {
        if (row is null)
        {
            throw new ArgumentException("A row is null, and a cube cannot store that. Nothing was written.", nameof(row));
        }

        if (CanBeDerived && row.GetType() != typeof(T))
        {
            throw new ArgumentException(
                $"A row has the type {row.GetType().Name}, and would come back as a {typeof(T).Name} without its own members. " +
                $"Copy it into a {typeof(T).Name} first. Nothing was written.", nameof(row));
        }

        int index = batch.Extend(1);
        batch.HeapBytes += Shred(row, batch.Values, index);
    }

    // (row, arrays, index) => { ((string[])arrays[0])[index] = row.City; ...; return the bytes of the strings; }
    private static Func<T, Array[], int, long> Compile()
    {
        var schema = RowSchema.Of(typeof(T));
        ParameterExpression row = Expression.Parameter(typeof(T));
        ParameterExpression arrays = Expression.Parameter(typeof(Array[]));
        ParameterExpression index = Expression.Parameter(typeof(int));
        ParameterExpression bytes = Expression.Variable(typeof(long));
        List<Expression> steps = [];
        foreach (Column column in schema.Columns)
        {
            Expression array = Expression.Convert(Expression.ArrayIndex(arrays, Expression.Constant(column.Index)), column.Type.ClrType.MakeArrayType());
            Expression store = Expression.Assign(Expression.ArrayAccess(array, index), schema.Read(row, column));
            steps.Add(column.Type is StringType
                ? Expression.AddAssign(bytes, Expression.Call(typeof(StringType), nameof(StringType.BytesOf), null, store))
                : store);
        }

        return Expression.Lambda<Func<T, Array[], int, long>>(Expression.Block([bytes], [.. steps, bytes]), row, arrays, index).Compile();
    }
}
