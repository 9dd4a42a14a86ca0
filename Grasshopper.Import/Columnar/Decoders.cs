using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Text;
using System.Text.Unicode;
using Grasshopper.Import.Rows;

namespace Grasshopper.Import.Columnar;

/// <summary>Turns one column's physical values into what they mean.</summary>
internal sealed class Decoders(Annotation annotation, bool allowRounding)
{
    private const int KnownTexts = 4096;
    private const int JulianEpochDay = 2_440_588;

    private static readonly int EpochDay = DateOnly.FromDateTime(DateTime.UnixEpoch).DayNumber;

    private (ReadOnlyMemory<byte> Bytes, string? Text)[]? _texts;

    public static DateOnly Date(int days) =>
        days >= -EpochDay && days <= DateOnly.MaxValue.DayNumber - EpochDay ? DateOnly.FromDayNumber(EpochDay + days) : throw MisfitException.OutOfRange;

    public static float Half(ReadOnlyMemory<byte> raw) => (float)BinaryPrimitives.ReadHalfLittleEndian(raw.Span);

    public static TimeSpan Interval(ReadOnlyMemory<byte> raw)
    {
        if (BinaryPrimitives.ReadUInt32LittleEndian(raw.Span) != 0)
        {
            throw new MisfitException("It counts months, which have no fixed length");
        }

        Int128 ticks = ((Int128)BinaryPrimitives.ReadUInt32LittleEndian(raw.Span[4..]) * TimeSpan.TicksPerDay) +
            (BinaryPrimitives.ReadUInt32LittleEndian(raw.Span[8..]) * TimeSpan.TicksPerMillisecond);
        return ticks <= long.MaxValue ? new TimeSpan((long)ticks) : throw MisfitException.OutOfRange;
    }

    public TimeSpan Time(long raw) => new(Ticks(raw));

    public DateTime Timestamp(long raw) => SinceEpoch(Ticks(raw));

    /// <summary>The old timestamp of Impala and Spark: the nanoseconds of a day, and its Julian number.</summary>
    public DateTime Int96(ReadOnlyMemory<byte> raw) => SinceEpoch(
        (((Int128)BinaryPrimitives.ReadInt32LittleEndian(raw.Span[8..]) - JulianEpochDay) * TimeSpan.TicksPerDay) +
        TicksOfNanoseconds(BinaryPrimitives.ReadInt64LittleEndian(raw.Span)));

    public decimal Decimal(Int128 units)
    {
        var size = (UInt128)(units < 0 ? -units : units);
        return size >> 96 == 0 && annotation.Scale is >= 0 and <= 28
            ? new decimal((int)size, (int)(size >> 32), (int)(size >> 64), units < 0, (byte)annotation.Scale)
            : LongDecimal(units);
    }

    public decimal Decimal(ReadOnlySpan<byte> raw) => raw.Length switch
    {
        <= 16 => Decimal(ReadBigEndian<Int128>(raw)),
        <= 64 => LongDecimal(new BigInteger(raw, isBigEndian: true)),
        _ => throw MisfitException.OutOfRange,
    };

    /// <summary>The rows that share a dictionary entry share its bytes, and so they can share one string.</summary>
    public string Text(ReadOnlyMemory<byte> raw)
    {
        _texts ??= new (ReadOnlyMemory<byte>, string?)[KnownTexts];
        ref (ReadOnlyMemory<byte> Bytes, string? Text) known = ref _texts[raw.GetHashCode() & (KnownTexts - 1)];
        if (known.Text is not null && known.Bytes.Equals(raw))
        {
            return known.Text;
        }

        string text = Utf8.IsValid(raw.Span) ? Encoding.UTF8.GetString(raw.Span) : throw new MisfitException("It is not text in UTF-8");
        known = raw.Length <= 256 ? (raw, text) : known;
        return text;
    }

    private static T ReadBigEndian<T>(ReadOnlySpan<byte> bytes)
        where T : IBinaryInteger<T> => T.ReadBigEndian(bytes, isUnsigned: false);

    // It may still fit, if its last digits are zeros.
    private decimal LongDecimal(BigInteger units) =>
        ExactDecimal.Parse(string.Create(CultureInfo.InvariantCulture, $"{units}e{-annotation.Scale}"), allowRounding);

    private DateTime SinceEpoch(Int128 ticks) => ticks + DateTime.UnixEpoch.Ticks is var total && total >= 0 && total <= DateTime.MaxValue.Ticks
        ? new DateTime((long)total, annotation.IsUtc ? DateTimeKind.Utc : DateTimeKind.Unspecified)
        : throw MisfitException.OutOfRange;

    private long TicksOfNanoseconds(long raw)
    {
        (long ticks, long rest) = Math.DivRem(raw, TimeSpan.NanosecondsPerTick);
        return rest == 0 || allowRounding ? ticks - (rest < 0 ? 1 : 0) : throw MisfitException.TooPrecise;
    }

    private long Ticks(long raw)
    {
        if (annotation.Scale == 9)
        {
            return TicksOfNanoseconds(raw);
        }

        long high = Math.BigMul(raw, annotation.Scale == 3 ? TimeSpan.TicksPerMillisecond : TimeSpan.TicksPerMicrosecond, out long low);
        return high == low >> 63 ? low : throw MisfitException.OutOfRange;
    }
}
