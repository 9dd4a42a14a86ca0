namespace Grasshopper.Storage.Tests.Formats;

public enum Shade : short
{
    Dark = -1,
    Plain,
    Light = 300,
}

/// <summary>A row with every column type, plain and nullable. Stored cubes hold these rows, so nothing here may change.</summary>
public sealed record Specimen(
    int Id,
    [Dimension] bool Flag, bool? MaybeFlag,
    [Dimension] char Letter, char? MaybeLetter,
    sbyte Tiny, [Dimension] sbyte? MaybeTiny,
    [Dimension] byte Octet, byte? MaybeOctet,
    short Small, [Dimension] short? MaybeSmall,
    [Dimension] ushort Word, ushort? MaybeWord,
    int Whole, [Dimension] int? MaybeWhole,
    [Dimension] uint Natural, uint? MaybeNatural,
    long Large, [Dimension] long? MaybeLarge,
    [Dimension] ulong Huge, ulong? MaybeHuge,
    Shade Shade, [Dimension] Shade? MaybeShade,
    [Dimension] float Rough, float? MaybeRough,
    double Fine, [Dimension] double? MaybeFine,
    [Dimension] decimal Money, decimal? MaybeMoney,
    [Dimension] string Text, string Note,
    [Dimension] Guid Token, Guid? MaybeToken,
    DateOnly Day, [Dimension] DateOnly? MaybeDay,
    [Dimension] TimeOnly Time, TimeOnly? MaybeTime,
    DateTime Moment, [Dimension] DateTime? MaybeMoment,
    [Dimension] DateTimeOffset Instant, DateTimeOffset? MaybeInstant,
    TimeSpan Span, [Dimension] TimeSpan? MaybeSpan)
{
    /// <summary>Rows from 100 to 299 have evenly spaced values, which are stored as offsets. The others have edge values.</summary>
    public static Specimen Of(int id)
    {
        var day = new DateTime(2026, 12, 21);
        int step = id * 37 % 200;
        Type[] types = [.. typeof(Specimen).GetConstructors().Single().GetParameters().Select(parameter => parameter.ParameterType)];
        return (Specimen)Activator.CreateInstance(typeof(Specimen), [id, .. types.Index().Skip(1).Select(column => Value(column.Index, column.Item))]);

        object Value(int column, Type type)
        {
            Type plain = Nullable.GetUnderlyingType(type) ?? type;
            if ((plain != type || !type.IsValueType) && (id + column) % 7 == 0)
            {
                return null;
            }

            (object even, object[] edges) = plain.Name switch
            {
                nameof(Boolean) => Values(step % 2 == 0, false, true),
                nameof(Char) => Values((char)(65 + step), '\0', 'é', '\uD800', char.MaxValue),
                nameof(SByte) => Values<sbyte>((sbyte)(step - 100), sbyte.MinValue, -1, sbyte.MaxValue),
                nameof(Byte) => Values<byte>((byte)step, 0, 128, byte.MaxValue),
                nameof(Int16) => Values<short>((short)((step * 3) - 50), short.MinValue, 0, short.MaxValue),
                nameof(UInt16) => Values<ushort>((ushort)(step * 300), 0, ushort.MaxValue),
                nameof(Int32) => Values((step * step) - 1000, int.MinValue, -1, 0, int.MaxValue),
                nameof(UInt32) => Values((uint)step * 20_000_001, 0u, uint.MaxValue),
                nameof(Int64) => Values((step * 1_000_000_007L * step) - 5, long.MinValue, 0, long.MaxValue),
                nameof(UInt64) => Values(ulong.MaxValue - (ulong)step, 0ul, 1ul << 63, ulong.MaxValue),
                nameof(Shade) => Values((Shade)step, Shade.Dark, Shade.Plain, Shade.Light),
                nameof(Single) => Values(step / 8f, BitConverter.Int32BitsToSingle(0x7FC00001), float.NegativeInfinity, -0f, 0f, float.Epsilon, float.MaxValue),
                nameof(Double) => Values(step / -3.0, BitConverter.Int64BitsToDouble(-1), double.MinValue, -0.0, 0.0, 0.1, double.PositiveInfinity),
                nameof(Decimal) => Values(id < 200 ? step * 0.05m : step / 4m, decimal.MinValue, new(0, 0, 0, true, 2), 3m, 3.00m, 1e-28m, decimal.MaxValue),
                nameof(String) => Values($"name {step % 50}", "", "a\0b", "Zürich", "\uD83E\uDD97", "\uDC00 alone", new string('x', 700)),
                nameof(Guid) => Values(new Guid(step, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10), Guid.Empty, Guid.AllBitsSet, new Guid("01020304-0506-0708-090a-0b0c0d0e0f10")),
                nameof(DateOnly) => Values(DateOnly.FromDateTime(day).AddDays(step), DateOnly.MinValue, DateOnly.MaxValue),
                nameof(TimeOnly) => Values(new TimeOnly(0, 0).AddMinutes(step), TimeOnly.MinValue, TimeOnly.MaxValue),
                nameof(DateTime) => Values(
                    day.AddHours(step), DateTime.MinValue, day, DateTime.SpecifyKind(day, DateTimeKind.Utc), DateTime.SpecifyKind(day, DateTimeKind.Local), DateTime.MaxValue),
                nameof(DateTimeOffset) => Values(
                    new DateTimeOffset(day.AddSeconds(step), TimeSpan.FromHours(5.5)),
                    DateTimeOffset.MinValue, new(day, TimeSpan.Zero), new(day.AddHours(-14), TimeSpan.FromHours(-14)), DateTimeOffset.MaxValue),
                _ => Values(TimeSpan.FromMilliseconds(step - 20), TimeSpan.MinValue, TimeSpan.Zero, TimeSpan.MaxValue),
            };
            return id is >= 100 and < 300 ? even : edges[(id / ((column % 3) + 1)) % edges.Length];
        }

        static (object, object[]) Values<T>(T even, params T[] edges) => (even, [.. edges.Cast<object>()]);
    }

    /// <summary>Tells apart what equality does not: the bits of floats, scales, kinds and offsets.</summary>
    public string Exact() => string.Join('|', typeof(Specimen).GetProperties().Select(member => member.GetValue(this) switch
    {
        null => "(null)",
        float value => $"{BitConverter.SingleToInt32Bits(value)}",
        double value => $"{BitConverter.DoubleToInt64Bits(value)}",
        decimal value => string.Join(' ', decimal.GetBits(value)),
        DateTime value => $"{value.Ticks} {value.Kind}",
        DateTimeOffset value => $"{value.Ticks} {value.Offset}",
        TimeOnly value => $"{value.Ticks}",
        var value => $"{value}",
    }));
}
