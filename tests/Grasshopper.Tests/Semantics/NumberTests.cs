using System.Linq.Expressions;
using System.Runtime.CompilerServices;

namespace Grasshopper.Tests.Semantics;

/// <summary>Conversions, wrapping arithmetic and constants outside the column's type, for every numeric type.</summary>
[TestFixtureSource(typeof(NumberTests), nameof(NumberTests.Types))]
public sealed class NumberTests<T> : IDisposable
{
    private static readonly ParameterExpression Row = Expression.Parameter(typeof(Probe<T>), "r");
    private static readonly Expression X = Expression.Property(Row, "X");

    private readonly QueryAsserter<Probe<T>> _rows = Probe.Of(EdgeValues.Of<T>());

    [Test]
    public void A_converted_column_meets_constants_of_another_type([Values(typeof(sbyte), typeof(long), typeof(ulong), typeof(float), typeof(double), typeof(decimal))] Type type)
    {
        Type target = Syntax.IsNullable(typeof(T)) ? Syntax.Lifted(type) : type;
        var constant = (IStrongBox)Activator.CreateInstance(typeof(StrongBox<>).MakeGenericType(target));
        foreach (Expression body in new[]
        {
            Syntax.Binary(ExpressionType.Equal, Expression.Convert(X, target), Syntax.Captured(constant)),
            Syntax.Binary(ExpressionType.LessThan, Expression.Convert(X, target), Syntax.Captured(constant)),
            Syntax.Binary(ExpressionType.LessThanOrEqual, Syntax.Captured(constant), Expression.ConvertChecked(Expression.Property(Row, "M"), target)),
        })
        {
            var predicate = Expression.Lambda<Func<Probe<T>, bool>>(body, Row);
            Func<Probe<T>, bool> compiled = predicate.Compile();
            foreach (object value in EdgeValues.Of(target))
            {
                constant.Value = value;
                _rows.CheckMatches(predicate, compiled);
            }
        }
    }

    [Test]
    public void Arithmetic_wraps_or_throws_as_written([Values(ExpressionType.Add, ExpressionType.AddChecked, ExpressionType.Subtract, ExpressionType.Multiply)] ExpressionType op)
    {
        Expression Constant(int value) => Expression.Convert(Expression.Constant(value), typeof(T));
        Expression body = Syntax.Binary(ExpressionType.GreaterThan, Syntax.Binary(op, X, Constant(2)), Constant(0));
        _rows.Filter(Expression.Lambda<Func<Probe<T>, bool>>(body, Row)).CanHop();
    }

    public void Dispose() => _rows.Dispose();
}

internal static class NumberTests
{
    public static IEnumerable<TestFixtureData> Types() => EdgeValues.Types
        .Where(type => !type.IsEnum && Type.GetTypeCode(type) is >= TypeCode.Char and <= TypeCode.Decimal)
        .Concat([typeof(byte?), typeof(long?), typeof(double?)])
        .Select(type => new TestFixtureData(type));
}
