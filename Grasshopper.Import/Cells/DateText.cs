using System.Globalization;
using Grasshopper.Import.Rows;

namespace Grasshopper.Import.Cells;

/// <summary>The three parts of a date as they stand in a cell, before it is known which is which.</summary>
internal readonly record struct DateText(DateText.Part First, DateText.Part Second, DateText.Part Third)
{
    private static readonly DateTimeFormatInfo English = DateTimeFormatInfo.InvariantInfo;
    private static readonly string[] Months = English.MonthNames[..12];
    private static readonly string[] Days = English.DayNames;

    /// <summary>Whether the parts can stand in only one order: a month has its name, or the year comes first in full.</summary>
    public bool HasFixedOrder => First.Digits == 4 || First.IsName || Second.IsName;

    public static bool TryRead(ref TextCursor text, out DateText date)
    {
        date = default;
        TextCursor ahead = text;
        if (ahead.Digits() is { Length: 8 or 14 })
        {
            date = new(Part.Of(text.Take(4)), Part.Of(text.Take(2)), Part.Of(text.Take(2)));
            return true;
        }

        ahead = text;
        if (IndexOf(ahead.Letters(), Days) >= 0)
        {
            ahead.Skip(',');
            ahead.SkipSpaces();
            text = ahead;
        }

        Part first = ReadPart(ref text);
        char gap = ReadGap(ref text);
        Part second = ReadPart(ref text);
        char nextGap = ReadGap(ref text);
        date = new(first, second, ReadPart(ref text));
        return first.IsThere && second.IsThere && date.Third.Digits > 0 && (first.IsName != second.IsName || (!first.IsName && gap == nextGap && gap is '-' or '/' or '.'));
    }

    /// <summary>The date in one order of its parts, or null if there is no such date.</summary>
    /// <exception cref="MisfitException">The year has two digits, and no century was given.</exception>
    public DateOnly? In(Formats order, int? twoDigitYearMax)
    {
        (Part year, Part month, Part day) = order switch
        {
            _ when First.IsName => (Third, First, Second),
            _ when First.Digits == 4 => (First, Second, Third),
            _ when Second.IsName && Third.Digits == 4 => (Third, Second, First),
            Formats.YearFirst => (First, Second, Third),
            Formats.MonthFirst when !Second.IsName => (Third, First, Second),
            _ => (Third, Second, First),
        };
        int number = year.Value;
        if (year.Digits == 2 && day.Digits <= 2)
        {
            int latest = twoDigitYearMax ?? throw new MisfitException(
                $"Its year has two digits. Set {nameof(CsvImportOptions.TwoDigitYearMax)} to the latest year that they can mean, such as 2049");
            number = latest - ((latest + 100 - number) % 100);
        }

        bool isMonth = year.Digits is 2 or 4 && number > 0 && month is { Digits: <= 2, Value: >= 1 and <= 12 };
        return isMonth && day is { Digits: <= 2, Value: >= 1 } && day.Value <= DateTime.DaysInMonth(number, month.Value) ? new DateOnly(number, month.Value, day.Value) : null;
    }

    private static Part ReadPart(ref TextCursor text)
    {
        ReadOnlySpan<char> digits = text.Digits();
        if (digits.IsEmpty)
        {
            return new(IndexOf(text.Letters(), Months) + 1, 0);
        }

        _ = char.IsAsciiLetter(text.Next) && (text.Skip("st") || text.Skip("nd") || text.Skip("rd") || text.Skip("th"));
        return digits.Length <= 4 ? Part.Of(digits) : default;
    }

    private static char ReadGap(ref TextCursor text)
    {
        char gap = text.Next is '-' or '/' or '.' or ',' ? text.Take(1)[0] : ' ';
        text.SkipSpaces();
        return gap;
    }

    // A name may be cut to three letters or more.
    private static int IndexOf(ReadOnlySpan<char> word, string[] names)
    {
        for (int i = 0; i < names.Length && word.Length >= 3; i++)
        {
            if (names[i].AsSpan().StartsWith(word, StringComparison.OrdinalIgnoreCase))
            {
                return i;
            }
        }

        return -1;
    }

    /// <summary>A number, or a month by its name, which has no digits.</summary>
    internal readonly record struct Part(int Value, int Digits)
    {
        public bool IsName => Digits == 0 && Value > 0;

        public bool IsThere => Digits > 0 || Value > 0;

        public static Part Of(ReadOnlySpan<char> digits) => new((int)TextCursor.ValueOf(digits), digits.Length);
    }
}
