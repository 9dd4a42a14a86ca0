using System.Linq.Expressions;
using System.Runtime.CompilerServices;
using static System.Linq.Expressions.ExpressionType;

namespace Grasshopper.Tests.Differential;

/// <summary>A value that a lambda can read or compute, with the source of constants to compare it with.</summary>
internal sealed record Operand(Expression Code, ValuePool Pool)
{
    public Type Type => Code.Type;

    public bool IsNumber => Type.GetTypeCode(Syntax.Plain(Type)) is >= TypeCode.Char and <= TypeCode.Decimal;
}

/// <summary>Writes the bodies of random lambdas over some fields.</summary>
internal sealed class TermGenerator(Random random)
{
    private static readonly Type[] Numbers =
        [typeof(byte), typeof(short), typeof(int), typeof(uint), typeof(long), typeof(long), typeof(ulong), typeof(float), typeof(double), typeof(double), typeof(decimal)];

    private readonly List<Action> _assignments = [];

    public IReadOnlyList<Operand> Fields { get; set; }

    /// <summary>Gives every captured variable a new value.</summary>
    public void Rebind() => _assignments.ForEach(assign => assign());

    public Expression Predicate(int depth = 2) => random.Next(depth == 0 ? 1 : 20) switch
    {
        < 8 => Test(Value()),
        < 11 => Expression.AndAlso(Predicate(depth - 1), Predicate(depth - 1)),
        < 14 => Expression.OrElse(Predicate(depth - 1), Predicate(depth - 1)),
        < 16 => Expression.Not(Predicate(depth)),
        16 => Expression.MakeBinary(random.Pick(And, Or, ExclusiveOr, Equal), Predicate(depth - 1), Predicate(depth - 1)),
        17 => Expression.Condition(random.OneIn(2) ? Flag() : Predicate(0), Predicate(depth - 1), random.OneIn(2) ? Flag() : Predicate(depth - 1)),
        18 => Expression.MakeBinary(random.Pick(AndAlso, OrElse), Flag(), Predicate(depth - 1)),
        _ => OnOneField(random.Pick(Fields)),
    };

    /// <summary>Mostly a field, and otherwise something computed from one or two.</summary>
    public Operand Value()
    {
        Operand value = random.Pick(Fields);
        while (random.OneIn(3))
        {
            value = Derive(value);
        }

        return value;
    }

    /// <summary>A value of a type that LINQ can sum.</summary>
    public Expression Summand()
    {
        Operand value;
        do
        {
            value = Value();
        }
        while (!value.IsNumber && Fields.Any(field => field.IsNumber));

        Expression number = value.IsNumber ? Syntax.Promote(value.Code) : Expression.Condition(Test(value), Expression.Constant(1), Expression.Constant(0));
        return Type.GetTypeCode(Syntax.Plain(number.Type)) switch
        {
            TypeCode.UInt32 => Convert(number, typeof(long)),
            TypeCode.UInt64 => Convert(number, typeof(decimal)),
            _ => number,
        };
    }

    public Expression Variable<T>(Func<T> next) => Variable(typeof(T), () => next());

    private static Expression Convert(Expression value, Type type, ExpressionType conversion = ExpressionType.Convert) =>
        Expression.MakeUnary(conversion, value, Syntax.IsNullable(value.Type) ? Syntax.Lifted(type) : type);

    // A range, a pair of alternatives, a guard, or an optional filter.
    private BinaryExpression OnOneField(Operand field)
    {
        Expression optional = Constant(Syntax.Lifted(field.Type), field.Pool), nothing = Expression.Constant(null, optional.Type);
        return random.Next(3) switch
        {
            0 => Expression.OrElse(Expression.Equal(optional, nothing), Syntax.Binary(Equal, field.Code, optional)),
            1 => Expression.AndAlso(Expression.NotEqual(Syntax.Convert(field.Code, optional.Type), nothing), Test(Derive(field))),
            _ => Expression.MakeBinary(random.Pick(AndAlso, OrElse), Test(field), Test(field)),
        };
    }

    private Expression Test(Operand value)
    {
        if (value.Type == typeof(bool) && !random.OneIn(4))
        {
            return value.Code;
        }

        if (random.OneIn(5))
        {
            return Test(Call(value));
        }

        Expression other = random.OneIn(10) ? Sibling(value) : Constant(random.OneIn(8) ? Syntax.Lifted(value.Type) : value.Type, value.Pool);
        ExpressionType op = random.Pick(Syntax.Comparisons(value.Type));
        return random.OneIn(4) ? Syntax.Binary(op, other, value.Code) : Syntax.Binary(op, value.Code, other);
    }

    private Operand Derive(Operand value) => random.Next(value.IsNumber ? 8 : 3) switch
    {
        0 or 1 => Call(value),
        2 when Syntax.IsNullable(value.Type) => value with { Code = Expression.Call(value.Code, nameof(Nullable<>.GetValueOrDefault), null) },
        2 => value with { Code = Expression.Condition(Predicate(0), value.Code, Constant(value.Type, value.Pool)) },
        3 or 4 or 5 => value with { Code = Convert(Syntax.Promote(value.Code), random.Pick(Numbers), random.OneIn(4) ? ConvertChecked : ExpressionType.Convert) },
        _ => value with
        {
            Code = Syntax.Binary(
                random.Pick(Add, Subtract, Multiply, Multiply, AddChecked, Divide),
                value.Code,
                random.OneIn(2) ? Sibling(value) : Constant(value.Type, ValuePool.Unknown)),
        },
    };

    private Operand Call(Operand value)
    {
        LambdaExpression function = random.Pick(Functions.Of(value.Type));
        Expression code = Syntax.Inline(function, [value.Code, .. function.Parameters.Skip(1).Select(parameter => Constant(parameter.Type, value.Pool))]);
        return new Operand(code, Syntax.Plain(code.Type) == Syntax.Plain(value.Type) ? value.Pool : ValuePool.Unknown);
    }

    // Another field as the same type, or the same value again if none converts.
    private Expression Sibling(Operand value)
    {
        Operand other = random.Pick(Fields);
        return Syntax.Plain(other.Type) == Syntax.Plain(value.Type) ? other.Code
            : other.IsNumber && value.IsNumber && !Syntax.Plain(value.Type).IsEnum ? Convert(Syntax.Promote(other.Code), Syntax.Plain(value.Type))
            : value.Code;
    }

    private Expression Flag() => Constant(typeof(bool), ValuePool.Unknown);

    private Expression Constant(Type type, ValuePool pool)
    {
        if ((type.GetElementType() ?? (type.IsValueType ? null : type.GenericTypeArguments.FirstOrDefault())) is not { } item)
        {
            return random.OneIn(6) ? Expression.Constant(pool.Constant(type, random), type) : Variable(type, () => pool.Constant(type, random));
        }

        return Variable(type, () =>
        {
            var items = Array.CreateInstance(item, random.Pick(0, 1, 2, 3, 5, 40));
            for (int i = 0; i < items.Length; i++)
            {
                items.SetValue(pool.Constant(item, random), i);
            }

            return type.IsArray ? items : type.GetConstructor([typeof(IEnumerable<>).MakeGenericType(item)]).Invoke([items]);
        });
    }

    private Expression Variable(Type type, Func<object> next)
    {
        var variable = (IStrongBox)Activator.CreateInstance(typeof(StrongBox<>).MakeGenericType(type));
        _assignments.Add(() => variable.Value = next());
        return Syntax.Captured(variable);
    }
}
