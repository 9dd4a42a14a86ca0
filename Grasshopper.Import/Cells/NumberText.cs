using System.Globalization;

namespace Grasshopper.Import.Cells;

/// <summary>
/// Rewrites a number as people write it into the one form that .NET parses strictly. .NET's own thousands separators may stand
/// anywhere, so it would read the decimal comma in <c>1,5</c> as 15.
/// </summary>
internal static class NumberText
{
    public const int MaxLength = 400;

    /// <param name="cell">At most <see cref="MaxLength"/> characters.</param>
    /// <param name="format">The decimal separator.</param>
    /// <param name="buffer">At least as long as the cell.</param>
    /// <param name="currency">The cell's currency sign, or NUL.</param>
    /// <returns>Digits with an optional sign, point and exponent, or nothing if the cell is no number in this format.</returns>
    public static ReadOnlySpan<char> Normalize(ReadOnlySpan<char> cell, Formats format, Span<char> buffer, out char currency)
    {
        (char point, char otherMark) = format == Formats.DecimalComma ? (',', '.') : ('.', ',');
        TextCursor text = new(Undress(cell, out bool isNegative, out currency));
        int length = Append(isNegative ? "-" : "", buffer, 0);
        ReadOnlySpan<char> first = text.Digits();
        length = Append(first, buffer, length);
        char grouping = text.Next;
        bool isGrouped = grouping == otherMark || grouping is ' ' or '\u00A0' or '\u2009' or '\u202F' or '\'' or '\u2019';
        if (isGrouped)
        {
            // In India the groups before the last have two digits: 12,34,567.
            int width = 0;
            for (int inner = 0; text.Skip(grouping); inner = width)
            {
                ReadOnlySpan<char> group = text.Digits();
                width = group.Length;
                bool isLast = text.Next != grouping;
                if (isLast ? width != 3 : (inner != 0 && width != inner) || !(width == 3 || (width == 2 && grouping == ',' && first.Length <= 2)))
                {
                    return default;
                }

                length = Append(group, buffer, length);
            }

            if (first.Length is 0 or > 3 || first[0] == '0')
            {
                return default;
            }
        }

        ReadOnlySpan<char> fraction = text.Skip(point) ? text.Digits() : default;
        length = fraction.IsEmpty ? length : Append(fraction, buffer, Append(".", buffer, length));
        if (!isGrouped && text.Skip("e"))
        {
            length = Append(text.Sign() < 0 ? "e-" : "e", buffer, length);
            ReadOnlySpan<char> exponent = text.Digits();
            length = exponent.IsEmpty ? 0 : Append(exponent, buffer, length);
        }

        return text.AtEnd && first.Length + fraction.Length > 0 ? buffer[..length] : default;
    }

    // Takes off one sign (before, after, or as an accountant's parentheses) and one currency sign, in any order.
    private static ReadOnlySpan<char> Undress(ReadOnlySpan<char> cell, out bool isNegative, out char currency)
    {
        (isNegative, currency) = (false, '\0');
        for (bool hasSign = false; cell.Length > 1 && !(char.IsAsciiDigit(cell[0]) && char.IsAsciiDigit(cell[^1])); cell = cell.Trim())
        {
            if (!hasSign && (cell is ['(', .., ')'] or ['-' or '\u2212' or '+', ..] or [.., '-']))
            {
                (hasSign, isNegative) = (true, cell[0] != '+');
                cell = cell is ['(', .., ')'] ? cell[1..^1] : cell[0] is '-' or '\u2212' or '+' ? cell[1..] : cell[..^1];
            }
            else if (currency == '\0' && (IsCurrency(cell[0]) || IsCurrency(cell[^1])))
            {
                currency = IsCurrency(cell[0]) ? cell[0] : cell[^1];
                cell = IsCurrency(cell[0]) ? cell[1..] : cell[..^1];
            }
            else
            {
                break;
            }
        }

        return cell;
    }

    private static bool IsCurrency(char c) => char.GetUnicodeCategory(c) == UnicodeCategory.CurrencySymbol;

    private static int Append(ReadOnlySpan<char> text, Span<char> buffer, int length)
    {
        text.CopyTo(buffer[length..]);
        return length + text.Length;
    }
}
