using System.Runtime.CompilerServices;
using Grasshopper.Linq.Format;

namespace Grasshopper.Linq.Schema;

/// <summary>
/// Decimals are numbered as scaled integers where they fit. The form is their common scale. Where scales differ, the form is
/// the largest one plus <see cref="Mixed"/>, and each number keeps its own scale in five low bits.
/// </summary>
internal sealed class DecimalType() : ColumnType<decimal>("decimal")
{
    public const int MaxScale = 28;
    private const int ScaleBits = 5;
    private const int Mixed = 1 << ScaleBits;
    private const int MaxPower = 18;

    private static readonly long[] PowersOfTen = [.. Enumerable.Range(0, MaxPower + 1).Select(power => (long)Math.Pow(10, power))];

    public static decimal FromUnits(UInt128 magnitude, bool isNegative, int scale) =>
        new((int)(uint)magnitude, (int)(uint)(magnitude >> 32), (int)(uint)(magnitude >> 64), isNegative, (byte)scale);

    public override bool Equals(decimal x, decimal y) => x == y && x.Scale == y.Scale && decimal.IsNegative(x) == decimal.IsNegative(y);

    public override void Write(ByteWriter writer, decimal value)
    {
        writer.WriteWide(Magnitude(value));
        writer.WriteFlag(decimal.IsNegative(value));
        writer.WriteCount(value.Scale);
    }

    public override decimal Read(ByteReader reader) => FromUnits(reader.ReadWide(), reader.ReadFlag(), reader.ReadInt(MaxScale));

    public override bool TryNumber(ReadOnlySpan<decimal> values, Span<ulong> numbers, out int form)
    {
        int least = MaxScale, most = 0;
        foreach (decimal value in values)
        {
            least = Math.Min(least, value.Scale);
            most = Math.Max(most, value.Scale);
        }

        form = least < most ? most + Mixed : most;
        if (most - least > MaxPower)
        {
            return false;
        }

        for (int i = 0; i < values.Length; i++)
        {
            UInt128 magnitude = Magnitude(values[i]);
            bool isNegative = decimal.IsNegative(values[i]);
            if (magnitude > long.MaxValue || (isNegative && magnitude == 0))
            {
                return false;
            }

            Int128 number = isNegative ? -(long)magnitude : (long)magnitude;
            if (form >= Mixed)
            {
                number = Math.BigMul((long)number, PowersOfTen[most - values[i].Scale]);
                if (Int128.Abs(number) >= long.MaxValue >> ScaleBits)
                {
                    return false;
                }

                number = (number << ScaleBits) + (most - values[i].Scale);
            }

            numbers[i] = Numbers.FromSigned((long)number);
        }

        return true;
    }

    public override decimal FromNumber(ulong number, int form)
    {
        long units = Numbers.ToSigned(number);
        int scale = form % Mixed;
        if (form >= Mixed)
        {
            int dropped = (int)(units & (Mixed - 1));
            units >>= ScaleBits;

            // A binary search also probes numbers that no value has. They keep the largest scale, and so their order.
            if (dropped <= Math.Min(scale, MaxPower) && units % PowersOfTen[dropped] == 0)
            {
                units /= PowersOfTen[dropped];
                scale -= dropped;
            }
        }

        return FromUnits((ulong)(units < 0 ? -units : units), units < 0, scale);
    }

    public override bool IsValid(ulong number, int form) => form < 2 * Mixed && form % Mixed <= MaxScale;

    public override int? ScaleOf(int form) => form < Mixed ? form : null;

    public override Int128 ToUnits(decimal value, out int scale)
    {
        scale = value.Scale;
        return decimal.IsNegative(value) ? -(Int128)Magnitude(value) : (Int128)Magnitude(value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static UInt128 Magnitude(decimal value)
    {
        InlineArray4<int> bits = default;
        decimal.GetBits(value, bits);
        return new UInt128((uint)bits[2], (uint)bits[0] | ((ulong)(uint)bits[1] << 32));
    }
}
