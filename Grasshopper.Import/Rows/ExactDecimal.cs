using System.Globalization;

namespace Grasshopper.Import.Rows;

/// <summary>Parses decimals. .NET rounds silently past 28 digits, which would change a value without a word.</summary>
internal static class ExactDecimal
{
    /// <param name="number">Digits with an optional sign, point and exponent.</param>
    /// <param name="allowRounding">Whether digits may be lost.</param>
    public static decimal Parse(ReadOnlySpan<char> number, bool allowRounding)
    {
        if (!decimal.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value))
        {
            throw MisfitException.OutOfRange;
        }

        int exponent = number.IndexOfAny('e', 'E');
        if (allowRounding || (exponent < 0 && number.Length <= 28))
        {
            return value;
        }

        // Rounding always leaves fewer significant digits.
        Span<char> kept = stackalloc char[32];
        value.TryFormat(kept, out int length, default, CultureInfo.InvariantCulture);
        ReadOnlySpan<char> digits = Significant(exponent < 0 ? number : number[..exponent]);
        ReadOnlySpan<char> keptDigits = Significant(kept[..length]);
        bool isSame = digits.Length - digits.Count('.') == keptDigits.Length - keptDigits.Count('.') && (digits.IsEmpty || digits[^1] == keptDigits[^1]);
        return isSame ? value : throw MisfitException.TooPrecise;
    }

    private static ReadOnlySpan<char> Significant(ReadOnlySpan<char> number) => number.Trim("+-0.");
}
