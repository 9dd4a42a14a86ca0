using System.Linq.Expressions;
using Grasshopper.Linq.Schema;
using Remotion.Linq.Clauses.Expressions;

namespace Grasshopper.Linq.Querying.Expressions;

/// <summary>
/// What a query's projections compute for each row and might throw on, in LINQ's order. Reading later lambdas through a
/// projection would drop the values that they do not use, and the exceptions with them, so these are computed all the same.
/// </summary>
internal readonly struct RiskyValues(Expression[] values)
{
    public static RiskyValues None { get; } = new([]);

    public bool IsEmpty => values.Length == 0;

    /// <summary>Adds the members of a transparent projection, as far as they might throw.</summary>
    public RiskyValues With(Expression projection, RowSchema schema) => RowUsage.Of(projection, schema).MayThrow
        ? new([.. values.Union(Members(projection).Where(member => RowUsage.Of(member, schema).MayThrow))])
        : this;

    /// <summary>Leaves out what these expressions, which run on every row, compute anyway.</summary>
    public RiskyValues Except(IEnumerable<Expression> computed) => IsEmpty ? this : new([.. values.Except(computed.SelectMany(Members))]);

    /// <summary>An expression that computes each of the values once, and then the result.</summary>
    public Expression Then(Expression result)
    {
        if (IsEmpty || (values is [var only] && only == result))
        {
            return result;
        }

        Binder binder = new();
        List<Expression> steps = [];
        foreach (Expression value in values)
        {
            Expression bound = binder.Visit(value)!;
            steps.Add(Expression.Assign(binder.Variables[value] = Expression.Variable(value.Type), bound));
        }

        return Expression.Block(binder.Variables.Values, [.. steps, binder.Visit(result)!]);
    }

    private static IEnumerable<Expression> Members(Expression projection) => projection switch
    {
        NewExpression creation => creation.Arguments.SelectMany(Members),
        MemberInitExpression creation => creation.Bindings.OfType<MemberAssignment>().SelectMany(binding => Members(binding.Expression)),
        _ => [projection],
    };

    private sealed class Binder : ExpressionVisitor
    {
        public Dictionary<Expression, ParameterExpression> Variables { get; } = [];

        public override Expression? Visit(Expression? node) =>
            node is not null && Variables.TryGetValue(node, out ParameterExpression? variable) ? variable : base.Visit(node);

        protected override Expression VisitExtension(Expression node) => node is QuerySourceReferenceExpression ? node : base.VisitExtension(node);
    }
}
