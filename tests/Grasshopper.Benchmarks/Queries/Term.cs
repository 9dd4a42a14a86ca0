using System.Linq.Expressions;
using System.Reflection;

namespace Grasshopper.Benchmarks.Queries;

/// <summary>
/// One filter of a predicate. Filters are drawn at run time, so the compiler cannot write their trees. A term makes the
/// calls that the compiler's code would make, down to looking members up by their handles.
/// </summary>
internal abstract class Term
{
    public static Expression<Func<T, bool>> Predicate<T>(Term[] terms)
    {
        ParameterExpression row = Expression.Parameter(typeof(T), "r");
        Expression? body = null;
        foreach (Term term in terms)
        {
            body = term.AppendTo(body, row);
        }

        return Expression.Lambda<Func<T, bool>>(body!, row);
    }

    public static MemberExpression Read(ParameterExpression row, RuntimeMethodHandle getter) => Expression.Property(row, Method(getter));

    /// <summary>Joins this filter with &amp;&amp; to the body so far, if there is one.</summary>
    public abstract Expression AppendTo(Expression? body, ParameterExpression row);

    protected static MethodInfo Method(RuntimeMethodHandle handle) => (MethodInfo)MethodBase.GetMethodFromHandle(handle)!;

    protected static Expression And(Expression? left, Expression right) => left is null ? right : Expression.AndAlso(left, right);
}

internal sealed class Term<TValue>(RuntimeMethodHandle getter, FilterKind kind, Closure<TValue> closure) : Term
{
    private static readonly RuntimeMethodHandle? s_equal = Operator("op_Equality");
    private static readonly RuntimeMethodHandle? s_atLeast = Operator("op_GreaterThanOrEqual");
    private static readonly RuntimeMethodHandle? s_atMost = Operator("op_LessThanOrEqual");
    private static readonly RuntimeMethodHandle s_toSpan = typeof(ReadOnlySpan<TValue>).GetMethod("op_Implicit", [typeof(TValue[])])!.MethodHandle;

    // In C# 14, array.Contains(x) is MemoryExtensions.Contains on a span.
    private static readonly RuntimeMethodHandle s_contains = typeof(MemoryExtensions)
        .GetMethod("Contains", [typeof(ReadOnlySpan<>).MakeGenericType(Type.MakeGenericMethodParameter(0)), Type.MakeGenericMethodParameter(0)])!
        .MakeGenericMethod(typeof(TValue)).MethodHandle;

    private readonly Type _closureType = closure.GetType();
    private readonly RuntimeFieldHandle _first = closure.GetType().GetField("First")!.FieldHandle;
    private readonly RuntimeFieldHandle _last = closure.GetType().GetField("Last")!.FieldHandle;
    private readonly RuntimeFieldHandle _all = closure.GetType().GetField("All")!.FieldHandle;

    public override Expression AppendTo(Expression? body, ParameterExpression row) => kind switch
    {
        FilterKind.Point => And(body, Expression.Equal(Read(row, getter), Captured(_first), false, Optional(s_equal))),
        FilterKind.Range => And(
            And(body, Expression.GreaterThanOrEqual(Read(row, getter), Captured(_first), false, Optional(s_atLeast))),
            Expression.LessThanOrEqual(Read(row, getter), Captured(_last), false, Optional(s_atMost))),
        _ => And(body, Expression.Call(
            null,
            Method(s_contains),
            Expression.Call(null, (MethodInfo)MethodBase.GetMethodFromHandle(s_toSpan, typeof(ReadOnlySpan<TValue>).TypeHandle)!, CapturedArray()),
            Read(row, getter))),
    };

    private static RuntimeMethodHandle? Operator(string name) => typeof(TValue).GetMethod(name)?.MethodHandle;

    private static MethodInfo? Optional(RuntimeMethodHandle? handle) => handle is { } method ? Method(method) : null;

    // Where nullable reference types are on, the compiler converts an array of strings to its own type.
    private Expression CapturedArray() => typeof(TValue).IsValueType ? Captured(_all) : Expression.Convert(Captured(_all), typeof(TValue[]));

    private MemberExpression Captured(RuntimeFieldHandle field) =>
        Expression.Field(Expression.Constant(closure, _closureType), FieldInfo.GetFieldFromHandle(field, _closureType.TypeHandle));
}

/// <summary>Stands for the class in which the compiler keeps captured variables.</summary>
internal sealed class Closure<TValue>(TValue[] values)
{
    public TValue First = values[0];
    public TValue Last = values[^1];
    public TValue[] All = values;
}
