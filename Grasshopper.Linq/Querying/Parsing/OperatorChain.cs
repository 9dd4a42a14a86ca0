using System.Linq.Expressions;
using Grasshopper.Linq.Querying.Expressions;
using Grasshopper.Linq.Scanning;

namespace Grasshopper.Linq.Querying.Parsing;

/// <summary>A query as the list of its operators, from the cube outwards.</summary>
internal sealed record OperatorChain(Expression Root, Operator[] Operators, ScanStrategy Strategy)
{
    public int? Threshold { get; init; }

    public static OperatorChain Parse(Expression query, CubeProvider provider)
    {
        TreePreparer preparer = new();
        Stack<Operator> operators = [];
        ScanStrategy? strategy = null;
        int? threshold = null;
        for (int steps = 0; !provider.IsRoot(query); steps++)
        {
            if (steps >= TreePreparer.MaxOperators)
            {
                throw TreePreparer.TooLarge($"{TreePreparer.MaxOperators} operators");
            }

            if (query is MethodCallExpression { Method: var method, Arguments: [Expression source, ..] } call)
            {
                if (method.DeclaringType == typeof(CubeQueryable) && method.Name == nameof(CubeQueryable.WithStrategy))
                {
                    strategy ??= (ScanStrategy)CapturedValues.Evaluate(call.Arguments[1])!;
                }
                else if (method.DeclaringType == typeof(CubeQueryable) && method.Name == nameof(CubeQueryable.WithThreshold))
                {
                    threshold = strategy is null ? CostModel.CheckThreshold((int)CapturedValues.Evaluate(call.Arguments[1])!, nameof(threshold)) : threshold;
                    strategy ??= ScanStrategy.Grasshopper;
                }
                else if (method.DeclaringType != typeof(Queryable))
                {
                    throw new NotSupportedException($"'{method.Name}' is not an operator that a cube knows. Call AsEnumerable before it.");
                }
                else if (method.Name != nameof(Queryable.AsQueryable))
                {
                    operators.Push(new(call, method, Prepare(call, preparer)));
                }

                query = source;
            }
            else
            {
                query = query is UnaryExpression { NodeType: ExpressionType.Convert } cast ? cast.Operand : Unwrap(query);
            }
        }

        return new(query, [.. operators], strategy ?? ScanStrategy.Grasshopper) { Threshold = threshold };
    }

    private static Expression[] Prepare(MethodCallExpression call, TreePreparer preparer)
    {
        var arguments = new Expression[call.Arguments.Count - 1];
        for (int i = 0; i < arguments.Length; i++)
        {
            // Inside a terminal lambda, a predicate may be a variable that holds an expression.
            Expression argument = Operator.Unquote(call.Arguments[i + 1]);
            arguments[i] = preparer.Visit(typeof(LambdaExpression).IsAssignableFrom(argument.Type) ? (Expression)CapturedValues.Evaluate(argument)! : argument)!;
        }

        return arguments;
    }

    private static Expression Unwrap(Expression source) => CapturedValues.Evaluate(source) is IQueryable { Provider: CubeProvider } inner && inner.Expression != source
        ? inner.Expression
        : throw new NotSupportedException("The expression does not start from this cube, so its provider cannot run it.");
}
