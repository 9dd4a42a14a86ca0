using System.Globalization;
using System.Numerics;
using Grasshopper.Import.Rows;

namespace Grasshopper.Import.Cells;

/// <summary>What all the number types share: the two decimal separators, and the rule for a column that shows neither.</summary>
internal abstract class NumberParser<T>(CsvImportOptions options) : CellParser<T>
{
    private readonly char[] _buffer = new char[NumberText.MaxLength];
    private char _currency;

    // Whether an ambiguous cell had a comma.
    private bool _sawComma;

    public override Formats Allowed => options.DecimalSeparator switch
    {
        '.' => Formats.DecimalPoint,
        ',' => Formats.DecimalComma,
        _ => Formats.Numbers,
    };

    protected bool AllowRounding => options.AllowRounding;

    public override (Formats Possible, bool IsAmbiguous) Judge(ReadOnlySpan<char> cell, Formats candidates)
    {
        if (!cell.ContainsAny('.', ',') || cell.Length > NumberText.MaxLength)
        {
            return (candidates, false);
        }

        Formats possible = Try(cell, Formats.DecimalPoint) | Try(cell, Formats.DecimalComma);
        _sawComma |= possible == Formats.Numbers && cell.Contains(',');
        return (possible, possible == Formats.Numbers);
    }

    // No program writes an integer as 1.000 in plain CSV, so there the point stays in doubt.
    public override Formats InPlainCsv(Formats candidates) => candidates == Formats.Numbers && !_sawComma && !Generics.IsInteger(typeof(T)) ? Formats.DecimalPoint : candidates;

    /// <summary>The cell as digits with an optional sign, point and exponent.</summary>
    protected ReadOnlySpan<char> Normalize(ReadOnlySpan<char> cell, Formats format)
    {
        if (cell.Length > NumberText.MaxLength)
        {
            throw new MisfitException($"A number has at most {NumberText.MaxLength} characters");
        }

        ReadOnlySpan<char> number = NumberText.Normalize(cell, format, _buffer, out char currency);
        if (number.IsEmpty)
        {
            throw new MisfitException(cell.Contains('%') ? "A percentage could mean two numbers. Read it as a string, and convert it in a projection" : "");
        }

        if (currency != '\0' && currency != _currency)
        {
            _currency = _currency == '\0' ? currency : throw new MisfitException($"Earlier cells are in {_currency}");
        }

        return number;
    }

    private Formats Try(ReadOnlySpan<char> cell, Formats format) => NumberText.Normalize(cell, format, _buffer, out _).IsEmpty ? Formats.None : format;
}

internal sealed class DecimalParser(CsvImportOptions options) : NumberParser<decimal>(options)
{
    public override decimal Parse(ReadOnlySpan<char> cell, Formats format) => ExactDecimal.Parse(Normalize(cell, format), AllowRounding);
}

internal sealed class IntegerParser<T>(CsvImportOptions options) : NumberParser<T>(options)
    where T : struct, IBinaryInteger<T>, IMinMaxValue<T>
{
    // From here on Excel saves a number as it shows it, such as 1.23457E+11.
    private const decimal ShortenedByExcel = 1e11m;

    public override T Parse(ReadOnlySpan<char> cell, Formats format)
    {
        if (T.TryParse(cell, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out T plain))
        {
            return plain;
        }

        ReadOnlySpan<char> number = Normalize(cell, format);
        decimal value = ExactDecimal.Parse(number, allowRounding: true);
        if (value < decimal.CreateChecked(T.MinValue) || value > decimal.CreateChecked(T.MaxValue))
        {
            throw MisfitException.OutOfRange;
        }

        if (!decimal.IsInteger(value) || !ExactDecimal.IsExact(number, value))
        {
            throw MisfitException.Fraction;
        }

        if (!AllowRounding && Math.Abs(value) >= ShortenedByExcel && cell.Contains("E+", StringComparison.Ordinal) && cell.IndexOf('E') <= 8)
        {
            throw new MisfitException($"A spreadsheet shortens long numbers like this, and their last digits are lost. Set {nameof(ImportOptions.AllowRounding)} to take it as it is");
        }

        return T.CreateChecked(value);
    }
}

internal sealed class FloatParser<T>(CsvImportOptions options) : NumberParser<T>(options)
    where T : struct, IFloatingPointIeee754<T>
{
    public override bool Claims(ReadOnlySpan<char> cell) => Special(cell) is not null;

    public override T Parse(ReadOnlySpan<char> cell, Formats format)
    {
        if (!char.IsAsciiDigit(cell[^1]) && Special(cell) is { } special)
        {
            return special;
        }

        T value = T.Parse(Normalize(cell, format), NumberStyles.Float, CultureInfo.InvariantCulture);
        return T.IsFinite(value) ? value : throw MisfitException.OutOfRange;
    }

    private static T? Special(ReadOnlySpan<char> cell)
    {
        TextCursor text = new(cell);
        T infinity = text.Sign() < 0 ? T.NegativeInfinity : T.PositiveInfinity;
        T? value = text.Skip("nan") ? T.NaN : text.Skip("infinity") || text.Skip("inf") || text.Skip('\u221E') ? infinity : null;
        return text.AtEnd ? value : null;
    }
}
