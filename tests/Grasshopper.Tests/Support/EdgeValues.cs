using System.Numerics;

namespace Grasshopper.Tests.Support;

public enum Shade : short
{
    Dark = -3,
    None = 0,
    Pale = 1,
    Vivid = 300,
}

[Flags]
public enum Rights : ulong
{
    None = 0,
    Read = 1,
    Write = 2,
    Own = 1UL << 63,
}

/// <summary>For each column type, the values at which engines go wrong: limits, neighbours, and equal values with different bits.</summary>
internal static class EdgeValues
{
    private const string LongPrefix = "a prefix that is longer than any fixed-size bound: ";

    private static readonly DateTime Noon = new(2024, 2, 29, 12, 0, 0);

    private static readonly Array[] Plain =
    [
        new[] { false, true },
        new[] { '\0', 'A', 'a', 'b', 'é', '\uD800', char.MaxValue },
        Integers<sbyte>(),
        Integers<byte>(),
        Integers<short>(),
        Integers<ushort>(),
        Integers<int>(255, 256, 65_536, 16_777_216, 16_777_217),
        Integers<uint>(int.MaxValue, 1u << 31),
        Integers<long>(1L << 32, 1L << 53, (1L << 53) + 1),
        Integers<ulong>(1UL << 53, (1UL << 53) + 1, long.MaxValue, 1UL << 63),
        new[] { (Shade)short.MinValue, Shade.Dark, Shade.None, Shade.Pale, (Shade)2, Shade.Vivid },
        new[] { Rights.None, Rights.Read, Rights.Write, Rights.Read | Rights.Write, Rights.Own, (Rights)ulong.MaxValue },
        Floats(BitConverter.Int32BitsToSingle(0x7FC00001), 0.1f, 16_777_216f),
        Floats(BitConverter.Int64BitsToDouble(0x7FF8000000000001), 0.1, 0.1f, 9_007_199_254_740_992),
        new[]
        {
            decimal.MinValue, -3.00m, -1m, decimal.Negate(0.0m), 0m, 0.00m, 0.0000000000000000000000000001m, 1m, 3m, 3.0m, 3.00m, 3.01m,
            9_007_199_254_740_993m, 9_223_372_036_854_775_808m, decimal.MaxValue,
        },
        new[]
        {
            null, "", " ", "\0", "Apple", "B", "a", "a\0", "apple", "e\u0301", "é", "va", "wa", "ß", "ss", "\uD800", "\U0001F997", "\uFFFD",
            LongPrefix + "1", LongPrefix + "2",
        },
        new[]
        {
            Guid.Empty, new("00000000-0000-0000-0000-000000000001"), new("00000001-0000-0000-0000-000000000000"),
            new("00000100-0000-0000-0000-000000000000"), new("7fffffff-8000-0000-0000-000000000000"),
            new("80000000-0000-0000-0000-000000000000"), Guid.AllBitsSet,
        },
        new[] { DateOnly.MinValue, new(1969, 12, 31), new(1970, 1, 1), new(2024, 2, 28), new(2024, 2, 29), new(2024, 3, 1), DateOnly.MaxValue },
        new[] { TimeOnly.MinValue, new(1), new(11, 59, 59), new(12, 0), new(TimeSpan.TicksPerHour * 12 + 1), TimeOnly.MaxValue },
        new[]
        {
            DateTime.MinValue, DateTime.UnixEpoch, Noon.AddTicks(-1), Noon, DateTime.SpecifyKind(Noon, DateTimeKind.Utc),
            DateTime.SpecifyKind(Noon, DateTimeKind.Local), Noon.AddTicks(1), DateTime.MaxValue,
        },
        new[]
        {
            DateTimeOffset.MinValue, At(6, 0), At(0, -8), At(8, 0), At(22, 14), At(8, 0).AddTicks(1), At(12, 0), At(1, -14), DateTimeOffset.MaxValue,
        },
        new[] { TimeSpan.MinValue, new(-1), TimeSpan.Zero, new(1), TimeSpan.FromHours(1), new((1L << 53) + 1), TimeSpan.MaxValue },
    ];

    private static readonly Dictionary<Type, Array> ByType = Plain
        .Concat(Plain.Where(values => values is not string[]).Select(WithNull))
        .ToDictionary(values => values.GetType().GetElementType());

    /// <summary>Every column type, plain and nullable.</summary>
    public static Type[] Types { get; } = [.. ByType.Keys];

    public static Array Of(Type type) => ByType[type];

    public static T[] Of<T>() => (T[])ByType[typeof(T)];

    private static DateTimeOffset At(int hour, int offset) => new(2024, 2, 29, hour, 0, 0, TimeSpan.FromHours(offset));

    private static T[] Integers<T>(params T[] more)
        where T : IBinaryInteger<T>, IMinMaxValue<T> =>
        [.. new[] { -2, -1, 0, 1, 2, 5, 9 }.Select(T.CreateSaturating)
            .Concat([T.MinValue, T.MinValue + T.One, T.MaxValue - T.One, T.MaxValue, .. more]).Distinct()];

    private static T[] Floats<T>(params T[] more)
        where T : IFloatingPointIeee754<T>, IMinMaxValue<T> =>
        [
            T.NaN, T.NegativeInfinity, T.MinValue, -T.One, -T.Epsilon, T.NegativeZero, T.Zero, T.Epsilon, T.BitDecrement(T.One), T.One,
            T.BitIncrement(T.One), T.MaxValue, T.PositiveInfinity, .. more,
        ];

    private static Array WithNull(Array values)
    {
        var nullable = Array.CreateInstance(typeof(Nullable<>).MakeGenericType(values.GetType().GetElementType()), values.Length + 1);
        for (int i = 0; i < values.Length; i++)
        {
            nullable.SetValue(values.GetValue(i), i + 1);
        }

        return nullable;
    }
}
