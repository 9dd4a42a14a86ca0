using System.Numerics;
using System.Runtime.CompilerServices;

namespace Grasshopper.Linq.Schema;

/// <summary>A one-to-one, order-preserving map from a type to the numbers from <see cref="Min"/> to <see cref="Max"/>.</summary>
internal interface INumbering<T>
{
    static abstract ulong Min { get; }

    static abstract ulong Max { get; }

    static abstract ulong ToNumber(T value);

    static abstract T FromNumber(ulong number);
}

/// <summary>The numberings of the types that fit in 64 bits.</summary>
internal static class Numbers
{
    private const ulong Sign = 1UL << 63;

    public static ulong FromSigned(long value) => (ulong)value ^ Sign;

    public static long ToSigned(ulong number) => (long)(number ^ Sign);

    /// <summary>An integer, or an enum or a <see cref="char"/> that has the bits of one.</summary>
    public readonly struct Integer<T, TBits> : INumbering<T>
        where T : struct
        where TBits : struct, IBinaryInteger<TBits>, IMinMaxValue<TBits>
    {
        public static ulong Min => ToNumber(Unsafe.BitCast<TBits, T>(TBits.MinValue));

        public static ulong Max => ToNumber(Unsafe.BitCast<TBits, T>(TBits.MaxValue));

        private static ulong Bias => typeof(TBits) == typeof(ulong) ? 0 : Sign;

        public static ulong ToNumber(T value) => ulong.CreateTruncating(Unsafe.BitCast<T, TBits>(value)) ^ Bias;

        public static T FromNumber(ulong number) => Unsafe.BitCast<TBits, T>(TBits.CreateTruncating(number ^ Bias));
    }

    /// <summary>
    /// Flipping the bits orders floats from negative NaNs to positive NaNs. Adding the count of positive NaNs then wraps
    /// them round to the bottom, where LINQ sorts them.
    /// </summary>
    public readonly struct Float<T, TBits> : INumbering<T>
        where T : struct, IFloatingPointIeee754<T>
        where TBits : struct, IBinaryInteger<TBits>, IUnsignedNumber<TBits>
    {
        public static ulong Min => 0;

        public static ulong Max => ulong.CreateTruncating(TBits.AllBitsSet);

        private static TBits SignBit => Unsafe.BitCast<T, TBits>(T.NegativeZero);

        private static TBits PositiveNaNs => ~(SignBit | Unsafe.BitCast<T, TBits>(T.PositiveInfinity));

        public static ulong ToNumber(T value)
        {
            TBits bits = Unsafe.BitCast<T, TBits>(value);
            return ulong.CreateTruncating((bits >= SignBit ? ~bits : bits | SignBit) + PositiveNaNs);
        }

        public static T FromNumber(ulong number)
        {
            TBits bits = TBits.CreateTruncating(number) - PositiveNaNs;
            return Unsafe.BitCast<TBits, T>(bits >= SignBit ? bits ^ SignBit : ~bits);
        }
    }

    public readonly struct Flag : INumbering<bool>
    {
        public static ulong Min => 0;

        public static ulong Max => 1;

        public static ulong ToNumber(bool value) => value ? 1UL : 0;

        public static bool FromNumber(ulong number) => number != 0;
    }

    public readonly struct Date : INumbering<DateOnly>
    {
        public static ulong Min => 0;

        public static ulong Max => ToNumber(DateOnly.MaxValue);

        public static ulong ToNumber(DateOnly value) => (ulong)value.DayNumber;

        public static DateOnly FromNumber(ulong number) => DateOnly.FromDayNumber((int)number);
    }

    public readonly struct Time : INumbering<TimeOnly>
    {
        public static ulong Min => 0;

        public static ulong Max => ToNumber(TimeOnly.MaxValue);

        public static ulong ToNumber(TimeOnly value) => (ulong)value.Ticks;

        public static TimeOnly FromNumber(ulong number) => new((long)number);
    }

    public readonly struct Duration : INumbering<TimeSpan>
    {
        public static ulong Min => 0;

        public static ulong Max => ulong.MaxValue;

        public static ulong ToNumber(TimeSpan value) => FromSigned(value.Ticks);

        public static TimeSpan FromNumber(ulong number) => new(ToSigned(number));
    }

    /// <summary>
    /// Ticks, then two bits of kind. The raw bits are used because they also mark a local time in the hour that daylight
    /// saving repeats, which no constructor can restore.
    /// </summary>
    public readonly struct Timestamp : INumbering<DateTime>
    {
        public static ulong Min => 0;

        public static ulong Max => ToNumber(DateTime.MaxValue) | 3;

        public static ulong ToNumber(DateTime value) => BitOperations.RotateLeft(Unsafe.BitCast<DateTime, ulong>(value), 2);

        public static DateTime FromNumber(ulong number) => Unsafe.BitCast<ulong, DateTime>(BitOperations.RotateRight(number, 2));
    }
}
