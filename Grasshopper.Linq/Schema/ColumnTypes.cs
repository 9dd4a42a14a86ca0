using System.Collections.Concurrent;
using System.Numerics;

namespace Grasshopper.Linq.Schema;

/// <summary>The types that a column can have.</summary>
internal static class ColumnTypes
{
    public const string Supported =
        "bool, char, an integer of up to 64 bits, an enum, float, double, decimal, string, Guid, DateOnly, TimeOnly, " +
        "DateTime, DateTimeOffset or TimeSpan, or a nullable one of these";

    private static readonly ConcurrentDictionary<Type, ColumnType?> Known = new();

    /// <summary>The column type for a .NET type, or null if it cannot be stored.</summary>
    public static ColumnType? Find(Type type) => Known.GetOrAdd(type, Create);

    public static ColumnType<T> Of<T>() => (ColumnType<T>)Find(typeof(T))!;

    private static ColumnType? Create(Type type)
    {
        if (Nullable.GetUnderlyingType(type) is { } underlying)
        {
            return Find(underlying) is { } inner ? Instantiate(typeof(NullableType<>).MakeGenericType(underlying), inner) : null;
        }

        if (type.IsEnum)
        {
            Type bits = Enum.GetUnderlyingType(type);
            if (Type.GetTypeCode(bits) is < TypeCode.Char or > TypeCode.UInt64)
            {
                return null;
            }

            Type numbering = typeof(Numbers.Integer<,>).MakeGenericType(type, bits);
            return Instantiate(typeof(NumberedType<,>).MakeGenericType(type, numbering), $"enum {type.Name} : {Find(bits)!.Name}");
        }

        return Type.GetTypeCode(type) switch
        {
            TypeCode.Boolean => new NumberedType<bool, Numbers.Flag>("bool"),
            TypeCode.Char => Integer<char>("char"),
            TypeCode.SByte => Integer<sbyte>("sbyte"),
            TypeCode.Byte => Integer<byte>("byte"),
            TypeCode.Int16 => Integer<short>("short"),
            TypeCode.UInt16 => Integer<ushort>("ushort"),
            TypeCode.Int32 => Integer<int>("int"),
            TypeCode.UInt32 => Integer<uint>("uint"),
            TypeCode.Int64 => Integer<long>("long"),
            TypeCode.UInt64 => Integer<ulong>("ulong"),
            TypeCode.Single => new NumberedType<float, Numbers.Float<float, uint>>("float"),
            TypeCode.Double => new NumberedType<double, Numbers.Float<double, ulong>>("double"),
            TypeCode.Decimal => new DecimalType(),
            TypeCode.String => new StringType(),
            TypeCode.DateTime => new NumberedType<DateTime, Numbers.Timestamp>("DateTime"),
            _ when type == typeof(DateOnly) => new NumberedType<DateOnly, Numbers.Date>("DateOnly"),
            _ when type == typeof(TimeOnly) => new NumberedType<TimeOnly, Numbers.Time>("TimeOnly"),
            _ when type == typeof(TimeSpan) => new NumberedType<TimeSpan, Numbers.Duration>("TimeSpan"),
            _ when type == typeof(DateTimeOffset) => new DateTimeOffsetType(),
            _ when type == typeof(Guid) => new GuidType(),
            _ => null,
        };
    }

    private static NumberedType<T, Numbers.Integer<T, T>> Integer<T>(string name)
        where T : struct, IBinaryInteger<T>, IMinMaxValue<T> => new(name);

    private static ColumnType Instantiate(Type type, object argument) => (ColumnType)Activator.CreateInstance(type, argument)!;
}
