using System.Globalization;
using System.Numerics;
using Grasshopper.Import.Rows;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Import.Columnar;

/// <summary>Converts what a Parquet column holds to a member's type. Each conversion keeps the value, or throws.</summary>
internal static class Conversions
{
    /// <returns>A <see cref="Func{T, TResult}"/> between the two types.</returns>
    public static Delegate Find(Type from, Type to, bool allowRounding)
    {
        if (Nullable.GetUnderlyingType(to) is { } underlying)
        {
            return Call(nameof(Lift), [from, underlying], Find(from, underlying, allowRounding));
        }

        // Types that do not go together fail only at a value, since a column of nulls can have any type.
        return from == to ? Call(nameof(Same), [from]) : Numeric(from, to, allowRounding) ?? Other(from, to) ?? Call(nameof(Never), [from, to]);
    }

    private static Delegate? Numeric(Type from, Type to, bool allowRounding)
    {
        bool isWhole = Generics.IsInteger(from);
        if (!isWhole && !Generics.IsFloat(from) && from != typeof(decimal))
        {
            return null;
        }

        return to switch
        {
            _ when Generics.IsInteger(to) => Call(isWhole ? nameof(Narrow) : nameof(Whole), [from, to]),
            _ when Generics.IsFloat(to) => isWhole ? Call(nameof(WholeToFloat), [from, to], allowRounding) : Call(nameof(Nearest), [from, to]),
            _ when to == typeof(decimal) => Call(nameof(ToDecimal), [from], allowRounding),
            _ when isWhole && to == typeof(bool) => Call(nameof(ToFlag), [from]),
            _ when isWhole && to.IsEnum => Call(nameof(NumberToEnum), [from, to]),
            _ => null,
        };
    }

    private static Delegate? Other(Type from, Type to)
    {
        Delegate[] known =
        [
            (DateOnly day) => day.ToDateTime(default),
            (DateTime time) => time.TimeOfDay == TimeSpan.Zero ? DateOnly.FromDateTime(time) : throw MisfitException.HasTime,
            (DateTime time) => time.Kind == DateTimeKind.Utc ? new DateTimeOffset(time) : throw MisfitException.NoOffset,
            (TimeSpan time) => time.Ticks is >= 0 and < TimeSpan.TicksPerDay ? new TimeOnly(time.Ticks) : throw MisfitException.OutOfRange,
            (Guid id) => id.ToString(),
            (string text) => Guid.TryParse(text, out Guid id) ? id : throw new MisfitException(),
            (string text) => text.Length == 1 ? text[0] : throw new MisfitException(),
        ];
        return from == typeof(string) && to.IsEnum
            ? Call(nameof(TextToEnum), [to])
            : Array.Find(known, conversion => conversion.GetType().GenericTypeArguments.SequenceEqual([from, to]));
    }

    private static Delegate Call(string method, Type[] types, params object[] arguments) => Generics.Call<Delegate>(typeof(Conversions), method, types, arguments);

    private static Func<T, T> Same<T>() => value => value;

    private static Func<TFrom, TTo?> Lift<TFrom, TTo>(Func<TFrom, TTo> convert)
        where TTo : struct => value => convert(value);

    private static Func<TFrom, TTo> Never<TFrom, TTo>() =>
        _ => throw new MisfitException($"The column holds {ColumnTypes.Of<TFrom>().Name}. Read it as that, and convert it in a projection");

    private static Func<TFrom, TTo> Narrow<TFrom, TTo>()
        where TFrom : IBinaryInteger<TFrom>
        where TTo : IBinaryInteger<TTo> => value =>
        {
            var result = TTo.CreateSaturating(value);
            return TFrom.CreateSaturating(result) == value ? result : throw MisfitException.OutOfRange;
        };

    // Through Int128, because long.MaxValue as a double equals 2^63, which does not fit.
    private static Func<TFrom, TTo> Whole<TFrom, TTo>()
        where TFrom : INumber<TFrom>
        where TTo : IBinaryInteger<TTo>
    {
        Func<Int128, TTo> narrow = Narrow<Int128, TTo>();
        return value => TFrom.IsInteger(value) ? narrow(Int128.CreateSaturating(value)) : throw MisfitException.Fraction;
    }

    private static Func<TFrom, TTo> WholeToFloat<TFrom, TTo>(bool allowRounding)
        where TFrom : IBinaryInteger<TFrom>
        where TTo : IFloatingPoint<TTo> => value =>
        {
            var result = TTo.CreateTruncating(value);
            return allowRounding || Int128.CreateTruncating(result) == Int128.CreateTruncating(value) ? result : throw MisfitException.TooPrecise;
        };

    // A cast from decimal can miss the nearest value, and its text cannot.
    private static Func<TFrom, TTo> Nearest<TFrom, TTo>()
        where TFrom : INumber<TFrom>
        where TTo : IFloatingPoint<TTo> => value =>
        {
            TTo result = typeof(TFrom) == typeof(decimal)
                ? TTo.Parse(Format(value, stackalloc char[32]), NumberStyles.Float, CultureInfo.InvariantCulture)
                : TTo.CreateTruncating(value);
            return TTo.IsFinite(result) || !TFrom.IsFinite(value) ? result : throw MisfitException.OutOfRange;
        };

    // A double goes by its shortest text, so 0.1 is 0.1m, and no digit after the fifteenth is lost as in a cast.
    private static Func<TFrom, decimal> ToDecimal<TFrom>(bool allowRounding)
        where TFrom : INumber<TFrom> => Generics.IsFloat(typeof(TFrom))
        ? value => ExactDecimal.Parse(Format(value, stackalloc char[32]), allowRounding)
        : decimal.CreateChecked;

    private static Func<TFrom, bool> ToFlag<TFrom>()
        where TFrom : IBinaryInteger<TFrom> => value => value == TFrom.One || (TFrom.IsZero(value) ? false : throw new MisfitException("Only 0 and 1 are booleans"));

    private static Func<TFrom, TEnum> NumberToEnum<TFrom, TEnum>()
        where TFrom : IBinaryInteger<TFrom>
        where TEnum : struct, Enum => value => EnumValues<TEnum>.FromNumber(Int128.CreateTruncating(value));

    private static Func<string, TEnum> TextToEnum<TEnum>()
        where TEnum : struct, Enum => text => EnumValues<TEnum>.FromText(text);

    private static ReadOnlySpan<char> Format<T>(T value, Span<char> buffer)
        where T : ISpanFormattable
    {
        value.TryFormat(buffer, out int length, default, CultureInfo.InvariantCulture);
        return buffer[..length];
    }
}
