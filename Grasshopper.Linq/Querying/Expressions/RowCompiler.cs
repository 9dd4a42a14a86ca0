using System.Linq.Expressions;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;
using Remotion.Linq.Clauses.Expressions;

namespace Grasshopper.Linq.Querying.Expressions;

/// <summary>Turns an expression of the row into a function of column arrays.</summary>
internal sealed class RowCompiler : ExpressionVisitor
{
    private static readonly ParameterExpression Values = Expression.Parameter(typeof(Array[]), "values");
    private static readonly ParameterExpression Index = Expression.Parameter(typeof(int), "index");

    private readonly RowSchema _schema;
    private readonly Dictionary<Column, ParameterExpression> _variables = [];
    private ParameterExpression? _row;

    private RowCompiler(RowSchema schema) => _schema = schema;

    /// <summary>A <see cref="RowFunction{T}"/> of the expression's type.</summary>
    public static RowFunction Compile(Expression expression, RowSchema schema)
    {
        var typed = Typed.Of(expression.Type);
        if (RowUsage.ColumnOf(expression, schema) is { } direct)
        {
            return typed.Direct(direct);
        }

        var usage = RowUsage.Of(expression, schema);
        Column[] columns = usage.NeedsRow ? schema.Columns : usage.Columns;
        Delegate body = CompiledShapes.Get(typed.BodyType, new RowCompiler(schema).Rewrite(expression, columns), [Values, Index], out object?[] constants);

        // Only values are known to be equal when they are computed twice. Two new objects need not be.
        return typed.Function(columns, body, constants, usage.IsPure && ColumnTypes.Find(expression.Type) is not null);
    }

    protected override Expression VisitMember(MemberExpression node) =>
        RowUsage.ColumnOf(node, _schema) is { } column ? _variables[column] : base.VisitMember(node);

    protected override Expression VisitExtension(Expression node) =>
        node is QuerySourceReferenceExpression ? _row ??= Expression.Variable(_schema.RowType) : base.VisitExtension(node);

    // The columns are copied into variables first, since a lambda in the result may outlive the arrays' content.
    private BlockExpression Rewrite(Expression expression, Column[] columns)
    {
        List<Expression> steps = [];
        foreach (Column column in columns)
        {
            Expression array = Expression.Convert(Expression.ArrayIndex(Values, Expression.Constant(column.Index)), Typed.Of(column.Type.ClrType).ArrayType);
            steps.Add(Expression.Assign(_variables[column] = Expression.Variable(column.Type.ClrType), Expression.ArrayIndex(array, Index)));
        }

        Expression result = Visit(expression);
        return _row is null
            ? Expression.Block(_variables.Values, [.. steps, result])
            : Expression.Block([.. _variables.Values, _row], [.. steps, Expression.Assign(_row, _schema.Construct(column => _variables[column])), result]);
    }
}
