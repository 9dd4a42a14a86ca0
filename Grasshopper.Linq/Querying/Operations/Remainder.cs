using System.Collections.Concurrent;
using System.Linq.Expressions;
using System.Reflection;
using Grasshopper.Linq.Querying.Expressions;
using Grasshopper.Linq.Querying.Parsing;

namespace Grasshopper.Linq.Querying.Operations;

/// <summary>Runs the operators that were not pushed down, as their twins in <see cref="Enumerable"/>.</summary>
internal static class Remainder
{
    private static readonly ParameterExpression Source = Expression.Parameter(typeof(object), "source");
    private static readonly ConcurrentDictionary<MethodInfo, (MethodInfo Method, Type SourceType)> Twins = new();

    /// <param name="source">The result of the pushed-down operation.</param>
    /// <param name="operators">The operators after it.</param>
    /// <param name="pin">Given each constant, so that other uses of the cube in the query can be held to the same snapshot.</param>
    public static object? Run(object? source, Operator[] operators, Func<object?, object?> pin)
    {
        if (operators.Length == 0)
        {
            return source;
        }

        Expression body = Expression.Convert(Source, Twins.GetOrAdd(operators[0].Method, TwinOf).SourceType);
        foreach (Operator next in operators)
        {
            body = Expression.Call(Twins.GetOrAdd(next.Method, TwinOf).Method, [body, .. next.Arguments]);
        }

        Func<object?[], object?, object?> run = CompiledShapes.Get<Func<object?[], object?, object?>>(Expression.Convert(body, typeof(object)), [Source], out object?[] constants);
        return run([.. constants.Select(pin)], source);
    }

    private static (MethodInfo Method, Type SourceType) TwinOf(MethodInfo method)
    {
        // Definitions are compared, because closed methods can look alike: Min<T>(selector) with T an int, and Min<T, TResult>.
        MethodInfo definition = method.IsGenericMethod ? method.GetGenericMethodDefinition() : method;
        Type[] arguments = method.GetGenericArguments();
        MethodInfo twin = typeof(Enumerable).GetMethod(method.Name, arguments.Length, [.. definition.GetParameters().Select(parameter => TwinOf(parameter.ParameterType))])
            ?? throw new NotSupportedException($"Queryable.{method.Name} has no counterpart in LINQ to Objects.");
        twin = twin.IsGenericMethod ? twin.MakeGenericMethod(arguments) : twin;
        return (twin, twin.GetParameters()[0].ParameterType);
    }

    private static Type TwinOf(Type type)
    {
        if (!type.IsGenericType)
        {
            return type.IsGenericMethodParameter ? Type.MakeGenericMethodParameter(type.GenericParameterPosition)
                : type == typeof(IQueryable) ? typeof(System.Collections.IEnumerable)
                : type;
        }

        Type definition = type.GetGenericTypeDefinition();
        Type[] arguments = Array.ConvertAll(type.GetGenericArguments(), TwinOf);
        return definition == typeof(Expression<>) ? arguments[0] : Type.MakeGenericSignatureType(
            definition == typeof(IQueryable<>) ? typeof(IEnumerable<>) : definition == typeof(IOrderedQueryable<>) ? typeof(IOrderedEnumerable<>) : definition,
            arguments);
    }
}
