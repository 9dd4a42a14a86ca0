using System.Globalization;

namespace Grasshopper.Tests.Differential;

/// <summary>The values that one column holds, and the source of constants that lie on, between and beyond them.</summary>
internal sealed class ValuePool(object[] values)
{
    /// <summary>For computed values, whose range is not known.</summary>
    public static ValuePool Unknown { get; } = new([]);

    /// <summary>Edge values, evenly spaced values that offsets can code, or both.</summary>
    public static ValuePool For(Type type, Random random)
    {
        object[] edges = [.. EdgeValues.Of(type).Cast<object>()];
        int start = random.Pick(0, 0, -5, 250), step = random.Pick(1, 1, 3, 1000, 100_003), variant = random.Next(4);
        IEnumerable<object> spaced = Enumerable.Range(0, random.Pick(1, 3, 12, 100)).Select(i => Nth(Syntax.Plain(type), start + (i * step), variant));
        spaced = edges[0] is null && !random.OneIn(3) ? spaced.Append(null) : spaced;
        return new ValuePool(random.Next(5) switch
        {
            0 => edges,
            1 => random.GetItems(edges, random.Next(1, 5)),
            2 => [.. spaced, .. random.GetItems(edges, 2)],
            _ => [.. spaced],
        });
    }

    public object Stored(Random random) => random.Pick(values);

    public object Constant(Type type, Random random)
    {
        if (values.Length > 0 && !random.OneIn(4) && As(type, Stored(random)) is { } stored)
        {
            return stored;
        }

        Array edges = EdgeValues.Of(type);
        return random.OneIn(2) ? edges.GetValue(random.Next(edges.Length)) : Nth(Syntax.Plain(type), random.Next(-2, 13), random.Next(4));
    }

    private static object As(Type type, object value) => value?.GetType() == Syntax.Plain(type) ? value
        : value is IConvertible and not (string or DateTime or char) && Type.GetTypeCode(Syntax.Plain(type)) is >= TypeCode.SByte and <= TypeCode.Decimal
            && Convert.ToDouble(value) is > int.MinValue and < int.MaxValue and var number
            ? Nth(Syntax.Plain(type), (int)number, 0)
            : null;

    // Variant 3 mixes representations within one column.
    private static object Nth(Type type, int n, int variant) => type switch
    {
        { IsEnum: true } => Enum.ToObject(type, n),
        _ when type == typeof(Guid) => new Guid(n % 3, 0, (short)n, new byte[8]),
        _ when type == typeof(DateOnly) => DateOnly.FromDayNumber(738_000 + (n % 100_000)),
        _ when type == typeof(TimeOnly) => new TimeOnly(12, 0).Add(TimeSpan.FromSeconds(n)),
        _ when type == typeof(TimeSpan) => TimeSpan.FromTicks(n * (variant == 0 ? 1 : TimeSpan.TicksPerHour / 2)),
        _ when type == typeof(DateTimeOffset) => DateTimeOffset.UnixEpoch.AddHours(n / 2).ToOffset(TimeSpan.FromHours(variant == 3 ? n % 3 : variant)),
        _ => Type.GetTypeCode(type) switch
        {
            TypeCode.Boolean => n % 2 != 0,
            TypeCode.Char => (char)(n + 'a'),
            TypeCode.SByte => (sbyte)n,
            TypeCode.Byte => (byte)n,
            TypeCode.Int16 => (short)n,
            TypeCode.UInt16 => (ushort)n,
            TypeCode.Int32 => n,
            TypeCode.UInt32 => (uint)n,
            TypeCode.Int64 => (long)n << (variant == 3 ? 30 : 0),
            TypeCode.UInt64 => (ulong)n << (variant == 3 ? 30 : 0),
            TypeCode.Single => n / (variant + 1f),
            TypeCode.Double => n / (variant + 1.0),
            TypeCode.Decimal => variant == 3 ? n / 2 * (n % 2 == 0 ? 0.5m : 0.500m) : n * (variant == 0 ? 1m : variant == 1 ? 0.5m : 0.01m),
            TypeCode.DateTime => DateTime.SpecifyKind(DateTime.UnixEpoch.AddHours(n / 2), (DateTimeKind)(variant == 3 ? n & 1 : variant)),
            _ => (object)(((n & 1) == 0 ? "a" : "A") + (n / 2).ToString(CultureInfo.InvariantCulture)),
        },
    };
}
