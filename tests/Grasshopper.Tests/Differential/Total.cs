using System.Numerics;

namespace Grasshopper.Tests.Differential;

/// <summary>
/// The values that an aggregate may have. A sum of integers or of short decimals has one, and overflows only if its total
/// does. Other sums may round either way, and any of several equal values can be the least.
/// </summary>
internal sealed class Total(object typical, Func<object, bool> allows) : IFormattable
{
    private static readonly BigInteger LargestDecimal = new(decimal.MaxValue);

    public static object Of<T>(string name, IEnumerable<T> source)
    {
        T[] values = [.. source.Where(value => value is not null)];
        if (name is "Min" or "Max")
        {
            T extreme = name is "Min" ? values.Min() : values.Max();
            return extreme is null ? null : new Total(extreme, actual =>
                values.Any(value => Comparer<T>.Default.Compare(value, extreme) == 0 && Text.Exact(value) == Text.Exact(actual)));
        }

        if (name is "Average" && values is [])
        {
            return default(T) is null ? null : throw new InvalidOperationException();
        }

        int? count = name is "Average" ? values.Length : null;
        return Type.GetTypeCode(Syntax.Plain(typeof(T))) switch
        {
            TypeCode.Decimal => OfDecimals([.. values.Cast<decimal>()], count),
            TypeCode.Single => OfFloats<float>([.. values.Select(value => Convert.ToDouble(value))], count),
            TypeCode.Double => OfFloats<double>([.. values.Cast<double>()], count),
            TypeCode.Int32 when count is null => checked((int)Exact(values)),
            _ when count is null => Exact(values),
            _ => (double)Exact(values) / count,
        };
    }

    public bool Allows(object actual) => allows(actual);

    public string ToString(string format, IFormatProvider formatProvider) => "about " + Text.Exact(typical);

    private static long Exact<T>(T[] values) => checked((long)values.Aggregate(Int128.Zero, (sum, value) => sum + Convert.ToInt64(value)));

    private static Total OfFloats<T>(double[] values, int? count)
        where T : IFloatingPointIeee754<T>
    {
        // Scaled down, finite values cannot overflow. The error bound is that of adding them up in any order.
        const double Scale = 4096, Epsilon = 2.3e-16;
        double sum = values.Sum(value => value / Scale), size = values.Where(double.IsFinite).Sum(value => Math.Abs(value) / Scale);
        double error = (values.Length + 1) * ((Epsilon * size) + double.Epsilon);
        bool mayRise = double.IsInfinity(values.Where(value => value > 0).Sum() * (1 + 1e-12)), mayFall = double.IsInfinity(values.Where(value => value < 0).Sum() * (1 + 1e-12));
        T Result(double scaled) => T.CreateTruncating(scaled * Scale / (count ?? 1));
        return new Total(Result(sum), actual => actual is T result && (
            T.IsNaN(result) ? double.IsNaN(sum) || (mayRise && mayFall)
            : (result >= Result(sum - error) && result <= Result(sum + error))
                || (double.IsFinite(sum) && T.IsInfinity(result) && (T.IsPositive(result) ? mayRise : mayFall))));
    }

    private static Total OfDecimals(decimal[] values, int? count)
    {
        int scale = values.Select(value => (int)value.Scale).DefaultIfEmpty().Max();
        BigInteger sum = values.Aggregate(BigInteger.Zero, (total, value) => total + Units(value, 28));
        BigInteger size = values.Aggregate(BigInteger.Zero, (total, value) => total + BigInteger.Abs(Units(value, 28)));
        if (size <= LargestDecimal * BigInteger.Pow(10, 28 - scale))
        {
            // The sign of a zero depends on the order.
            decimal exact = count is null ? values.Sum() : values.Sum() / count.Value;
            return new Total(exact, actual => actual is decimal result && result == exact && result.Scale == exact.Scale);
        }

        if (2 * BigInteger.Abs(sum) >= ((2 * LargestDecimal) + 1) * BigInteger.Pow(10, 28))
        {
            throw new OverflowException();
        }

        // Each addition may lose the 28th digit.
        BigInteger error = (values.Length + 1) * ((size / BigInteger.Pow(10, 27)) + 1);
        return new Total((double)sum / 1e28 / (count ?? 1), actual => actual is decimal result && BigInteger.Abs((Units(result, 28) * (count ?? 1)) - sum) <= error);
    }

    private static BigInteger Units(decimal value, int scale)
    {
        int[] bits = decimal.GetBits(value);
        return new BigInteger(new decimal(bits[0], bits[1], bits[2], value < 0, 0)) * BigInteger.Pow(10, scale - value.Scale);
    }
}
