using System.Globalization;

namespace Grasshopper.Linq.Querying.Filters;

/// <summary>Moves a conversion from a column to the value that it is compared with, which may lie outside the column's type.</summary>
internal static class Narrowing
{
    /// <summary>Whether converting keeps every value in order. It may still round neighbours to one value.</summary>
    public static bool KeepsOrder(Type from, Type to, out bool rounds)
    {
        rounds = false;
        if (DomainOf(from) is not (Int128 min, Int128 max))
        {
            return from == typeof(float) && to == typeof(double);
        }

        if (DomainOf(to) is (Int128 least, Int128 greatest))
        {
            return least <= min && max <= greatest;
        }

        // Unsigned numbers reach a float by way of a double, and could round twice.
        rounds = (to == typeof(double) && max > uint.MaxValue) || (to == typeof(float) && max > ushort.MaxValue);
        return to == typeof(decimal) || ((to == typeof(double) || to == typeof(float)) && (!rounds || min < 0));
    }

    /// <summary>
    /// The greatest stored value that converts to no more than this one, and the least that converts to no less. Null where
    /// there is none.
    /// </summary>
    public static (object? Floor, object? Ceiling) Around(object value, Type stored, Type seen)
    {
        if (stored == seen)
        {
            return (value, value);
        }

        if (DomainOf(stored) is not (Int128 min, Int128 max))
        {
            (double exact, float near) = ((double)value, (float)(double)value);
            return (near > exact ? MathF.BitDecrement(near) : near, near < exact ? MathF.BitIncrement(near) : near);
        }

        (Int128 floor, Int128 ceiling) = value switch
        {
            decimal number => ((Int128)decimal.Floor(number), (Int128)decimal.Ceiling(number)),
            double number => (FirstWhere(x => ToDouble(x) > number) - 1, FirstWhere(x => ToDouble(x) >= number)),
            float number => (FirstWhere(x => (long)x > number) - 1, FirstWhere(x => (long)x >= number)),
            _ => (ToInteger(value), ToInteger(value)),
        };
        return (floor < min ? null : Box(Int128.Min(floor, max), stored), ceiling > max ? null : Box(Int128.Max(ceiling, min), stored));

        Int128 FirstWhere(Func<Int128, bool> isPast)
        {
            (Int128 low, Int128 high) = (min, max + 1);
            while (low < high)
            {
                Int128 middle = (low + high) >> 1;
                (low, high) = isPast(middle) ? (low, middle) : (middle + 1, high);
            }

            return low;
        }
    }

    // An enum has the type code of its underlying type.
    private static (Int128 Min, Int128 Max)? DomainOf(Type type) => Type.GetTypeCode(type) switch
    {
        TypeCode.SByte => (sbyte.MinValue, sbyte.MaxValue),
        TypeCode.Byte => (0, byte.MaxValue),
        TypeCode.Int16 => (short.MinValue, short.MaxValue),
        TypeCode.UInt16 or TypeCode.Char => (0, ushort.MaxValue),
        TypeCode.Int32 => (int.MinValue, int.MaxValue),
        TypeCode.UInt32 => (0, uint.MaxValue),
        TypeCode.Int64 => (long.MinValue, long.MaxValue),
        TypeCode.UInt64 => (0, ulong.MaxValue),
        _ => null,
    };

    private static double ToDouble(Int128 value) => (long)value;

    private static Int128 ToInteger(object value) => Type.GetTypeCode(value.GetType()) == TypeCode.UInt64
        ? (Int128)Convert.ToUInt64(value, CultureInfo.InvariantCulture)
        : Convert.ToInt64(value, CultureInfo.InvariantCulture);

    private static object Box(Int128 value, Type type) =>
        type.IsEnum ? Enum.ToObject(type, (long)value)
        : value < 0 ? Convert.ChangeType((long)value, type, CultureInfo.InvariantCulture)
        : Convert.ChangeType((ulong)value, type, CultureInfo.InvariantCulture);
}
