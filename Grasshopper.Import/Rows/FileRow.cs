using System.Linq.Expressions;
using System.Reflection;
using Grasshopper.Linq;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Import.Rows;

/// <summary>The members of a file's row type, by the cube's own rules, and the code that builds a row from them.</summary>
internal sealed class FileRow<T>
{
    private static FileRow<T>? s_shape;

    private FileRow()
    {
        var schema = RowSchema.OfFileRow(typeof(T));
        if (schema.Columns.Length == 0)
        {
            throw new CubeSchemaException(
                $"The row type {typeof(T).Name} has no member that a file could fill. Use a record or a class with a member for each column.");
        }

        NullabilityInfoContext annotations = new();
        ParameterExpression row = Expression.Parameter(typeof(T));
        Members = [.. schema.Columns.Select(column =>
            new Member(column.Name, column.Type.ClrType, NullabilityOf(((MemberExpression)schema.Read(row, column)).Member, annotations)))];

        ParameterExpression arrays = Expression.Parameter(typeof(Array[]));
        ParameterExpression index = Expression.Parameter(typeof(int));
        Expression creation = schema.Construct(column => Expression.ArrayIndex(
            Expression.Convert(Expression.ArrayIndex(arrays, Expression.Constant(column.Index)), column.Type.ClrType.MakeArrayType()), index));
        Build = Expression.Lambda<Func<Array[], int, T>>(creation, arrays, index).Compile();
    }

    /// <exception cref="CubeSchemaException">The type is no row type.</exception>
    public static FileRow<T> Shape => s_shape ??= new();

    public Member[] Members { get; }

    /// <summary>Builds the row at an index of a batch.</summary>
    public Func<Array[], int, T> Build { get; }

    private static NullabilityState NullabilityOf(MemberInfo member, NullabilityInfoContext annotations) =>
        (member is PropertyInfo property ? annotations.Create(property) : annotations.Create((FieldInfo)member)).ReadState;
}
