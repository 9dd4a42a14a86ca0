using Grasshopper.Import.Rows;

namespace Grasshopper.Import.Cells;

/// <summary>Reads durations. <see cref="TimeSpan.Parse(string)"/> would take <c>36:00:00</c> for 36 days, and <c>90</c> for 90.</summary>
internal static class DurationText
{
    private static MisfitException NoDuration => new("Write it like 36:15:00, 1.12:15:00, 1 day 12:15:00 or P1DT12H15M");

    public static TimeSpan Parse(ReadOnlySpan<char> cell, bool allowRounding)
    {
        TextCursor text = new(cell);
        int sign = text.Sign() < 0 ? -1 : 1;
        Int128 ticks = text.Skip('P') ? sign * ReadIso(ref text, allowRounding) : ReadClock(ref text, sign, allowRounding);
        if (!text.AtEnd)
        {
            throw NoDuration;
        }

        return ticks >= long.MinValue && ticks <= long.MaxValue ? new TimeSpan((long)ticks) : throw MisfitException.OutOfRange;
    }

    private static Int128 ReadClock(ref TextCursor text, int sign, bool allowRounding)
    {
        Int128 count = ReadCount(ref text);
        Int128 days = 0;
        if (text.Skip(" days") || text.Skip(" day"))
        {
            // Here the time has a sign of its own: Python writes minus one hour as "-1 day, 23:00:00".
            days = sign * count * TimeSpan.TicksPerDay;
            if (text.AtEnd)
            {
                return days;
            }

            text.Skip(',');
            text.SkipSpaces();
            sign = text.Sign() < 0 ? -1 : 1;
            count = ReadCount(ref text);
        }
        else if (text.Skip('.'))
        {
            days = sign * count * TimeSpan.TicksPerDay;
            count = ReadCount(ref text);
        }

        return text.Skip(':') ? days + (sign * ((count * TimeSpan.TicksPerHour) + TimeText.ReadMinutes(ref text, allowRounding))) : throw NoDuration;
    }

    // Without years and months, which have no fixed length.
    private static Int128 ReadIso(ref TextCursor text, bool allowRounding)
    {
        Int128 ticks = 0;
        bool isTime = false;
        do
        {
            isTime |= text.Skip('T');
            Int128 count = ReadCount(ref text);
            long fraction = TimeText.ReadFraction(ref text, allowRounding);
            ticks += fraction + (count * (isTime, text.Next, fraction) switch
            {
                (false, 'W', 0) => 7 * TimeSpan.TicksPerDay,
                (false, 'D', 0) => TimeSpan.TicksPerDay,
                (true, 'H', 0) => TimeSpan.TicksPerHour,
                (true, 'M', 0) => TimeSpan.TicksPerMinute,
                (true, 'S', _) => TimeSpan.TicksPerSecond,
                _ => throw NoDuration,
            });
            text.Take(1);
        }
        while (!text.AtEnd);
        return ticks;
    }

    private static long ReadCount(ref TextCursor text) => text.Digits() is { Length: > 0 and <= 18 } digits ? TextCursor.ValueOf(digits) : throw NoDuration;
}
