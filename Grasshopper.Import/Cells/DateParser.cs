using Grasshopper.Import.Rows;

namespace Grasshopper.Import.Cells;

/// <summary>
/// Reads a date with an optional time and offset. .NET's lenient parser chooses the order of day and month cell by cell, fills
/// what is missing from today's date, and converts to the machine's zone.
/// </summary>
/// <param name="options">The settings.</param>
/// <param name="make">Makes the value from the reading of the clock, and its offset from UTC if the cell has one.</param>
internal sealed class DateParser<T>(CsvImportOptions options, Func<DateTime, TimeSpan?, T> make) : CellParser<T>
{
    public override Formats Allowed => options.DateOrder switch
    {
        DateOrder.DayMonthYear => Formats.DayFirst,
        DateOrder.MonthDayYear => Formats.MonthFirst,
        DateOrder.YearMonthDay => Formats.YearFirst,
        _ => Formats.Dates,
    };

    public override (Formats Possible, bool IsAmbiguous) Judge(ReadOnlySpan<char> cell, Formats candidates)
    {
        TextCursor text = new(cell);
        if (cell is [>= '0' and <= '9', >= '0' and <= '9', >= '0' and <= '9', ..] || !DateText.TryRead(ref text, out DateText date) || date.HasFixedOrder ||
            (date.Third.Digits <= 2 && options.TwoDigitYearMax is null))
        {
            return (candidates, false);
        }

        (Formats possible, bool isAmbiguous) = (Formats.None, false);
        DateOnly? earlier = null;
        foreach (Formats order in (ReadOnlySpan<Formats>)[Formats.DayFirst, Formats.MonthFirst, Formats.YearFirst])
        {
            if ((candidates & order) != 0 && date.In(order, options.TwoDigitYearMax) is { } day)
            {
                isAmbiguous |= earlier is not null && earlier != day;
                (possible, earlier) = (possible | order, day);
            }
        }

        return (possible, isAmbiguous);
    }

    public override T Parse(ReadOnlySpan<char> cell, Formats format)
    {
        TextCursor text = new(cell);
        if (!DateText.TryRead(ref text, out DateText date))
        {
            throw new MisfitException(cell.Trim("0123456789.,").IsEmpty
                ? "A bare number could count from any day. Read it as a number, and convert it in a projection"
                : "Write it like 2026-03-04 or 2026-03-04 15:30:00");
        }

        DateOnly day = date.In(format, options.TwoDigitYearMax) ?? throw new MisfitException("There is no such date");
        if (text.AtEnd)
        {
            return make(day.ToDateTime(default), null);
        }

        _ = text.Skip('T') || text.Skip(',');
        text.SkipSpaces();
        TimeOnly time = TimeText.ReadTime(ref text, options.AllowRounding, mayBeCompact: true);
        return make(day.ToDateTime(time), text.AtEnd ? null : TimeText.ReadOffset(ref text));
    }
}
