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

        return allowRounding || IsExact(number, value) ? value : throw MisfitException.TooPrecise;
    }

    /// <summary>Whether parsing a number kept all of it. Rounding always leaves fewer significant digits, or another last one.</summary>
    public static bool IsExact(ReadOnlySpan<char> number, decimal value)
    {
        int exponent = number.IndexOfAny('e', 'E');
        if (exponent < 0 && number.Length <= 28)
        {
            return true;
        }

        Span<char> text = stackalloc char[32];
        value.TryFormat(text, out int length, default, CultureInfo.InvariantCulture);
        ReadOnlySpan<char> given = Significant(exponent < 0 ? number : number[..exponent]);
        ReadOnlySpan<char> kept = Significant(text[..length]);
        return given.Length - given.Count('.') == kept.Length - kept.Count('.') && (given.IsEmpty || given[^1] == kept[^1]);
    }

    private static ReadOnlySpan<char> Significant(ReadOnlySpan<char> number) => number.Trim("+-0.");
}
