using System.Collections.Concurrent;
using System.Linq.Expressions;
using System.Reflection;

namespace Grasshopper.Tests.Differential;

/// <summary>Turns a query into LINQ to Objects, if asked with a <see cref="Total"/> for each aggregate in its answer.</summary>
internal sealed class ObjectsRewriter(ParameterExpression source, ParameterExpression rows, bool withTotals) : ExpressionVisitor
{
    private static readonly ConcurrentDictionary<MethodInfo, MethodInfo> Twins = new();

    public static Func<IEnumerable<T>, object> Compile<T>(RandomQuery query, bool withTotals)
    {
        ParameterExpression rows = Expression.Parameter(typeof(IEnumerable<T>));
        Expression body = new ObjectsRewriter(query.Source, rows, withTotals).Visit(Expression.Convert(query.Tree, typeof(object)));
        return Expression.Lambda<Func<IEnumerable<T>, object>>(body, rows).Compile();
    }

    protected override Expression VisitParameter(ParameterExpression node) => node == source ? rows : node;

    protected override Expression VisitUnary(UnaryExpression node)
    {
        // A lone Min or Max needs no allowance: an order of the rows settles which of several equal values it gives.
        if (withTotals && node.Type == typeof(object) && node.Operand is MethodCallExpression { Arguments: [var items, var selector] } call
            && (call.Method.Name is "Sum" or "Average" || (call.Method.Name is "Min" or "Max" && call.Method.DeclaringType == typeof(Enumerable))))
        {
            var lambda = (LambdaExpression)Visit(selector);
            Expression values = Expression.Call(typeof(Enumerable), nameof(Enumerable.Select), [lambda.Parameters[0].Type, lambda.ReturnType], Visit(items), lambda);
            return Expression.Call(typeof(Total), nameof(Total.Of), [lambda.ReturnType], Expression.Constant(call.Method.Name), values);
        }

        return node.NodeType == ExpressionType.Quote ? Visit(node.Operand) : base.VisitUnary(node);
    }

    protected override Expression VisitMethodCall(MethodCallExpression node)
    {
        if (node.Method.DeclaringType != typeof(Queryable))
        {
            return base.VisitMethodCall(node);
        }

        Expression[] arguments = [.. Visit(node.Arguments)];
        return Expression.Call(Twins.GetOrAdd(node.Method, method => Expression.Call(typeof(Enumerable), method.Name, method.GetGenericArguments(), arguments).Method), arguments);
    }
}
