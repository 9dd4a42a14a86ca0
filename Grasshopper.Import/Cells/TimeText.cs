using Grasshopper.Import.Rows;

namespace Grasshopper.Import.Cells;

/// <summary>Reads times of day and offsets from UTC.</summary>
internal static class TimeText
{
    private const int TickDigits = 7;

    private static MisfitException NoTime => new("Write a time like 15:30, 15:30:00.5 or 3:30 PM");

    public static TimeOnly TimeOfDay(ReadOnlySpan<char> cell, bool allowRounding)
    {
        TextCursor text = new(cell);
        TimeOnly time = ReadTime(ref text, allowRounding, mayBeCompact: false);
        return text.AtEnd ? time : throw NoTime;
    }

    /// <summary>Takes the spaces after the time too. A compact time is like <c>153000</c>.</summary>
    public static TimeOnly ReadTime(ref TextCursor text, bool allowRounding, bool mayBeCompact)
    {
        ReadOnlySpan<char> digits = text.Digits();
        long? belowHours;
        if (mayBeCompact && digits.Length == 6)
        {
            belowHours = (Sixtieths(digits[2..4]) * TimeSpan.TicksPerMinute) + (Sixtieths(digits[4..]) * TimeSpan.TicksPerSecond) + ReadFraction(ref text, allowRounding);
            digits = digits[..2];
        }
        else
        {
            belowHours = text.Skip(':') ? ReadMinutes(ref text, allowRounding) : null;
        }

        long hours = digits.Length is 1 or 2 ? TextCursor.ValueOf(digits) : throw NoTime;
        text.SkipSpaces();
        bool isAfternoon = !text.AtEnd && (text.Skip("pm") || text.Skip("p.m."));
        if (isAfternoon || (!text.AtEnd && (text.Skip("am") || text.Skip("a.m."))))
        {
            hours = hours is >= 1 and <= 12 ? (hours % 12) + (isAfternoon ? 12 : 0) : throw NoTime;
            belowHours ??= 0;
            text.SkipSpaces();
        }

        return hours < 24 && belowHours is { } ticks ? new TimeOnly((hours * TimeSpan.TicksPerHour) + ticks) : throw NoTime;
    }

    /// <summary>Reads what follows the hours and their colon, as ticks.</summary>
    public static long ReadMinutes(ref TextCursor text, bool allowRounding)
    {
        long ticks = Sixtieths(text.Digits()) * TimeSpan.TicksPerMinute;
        return text.Skip(':') ? ticks + (Sixtieths(text.Digits()) * TimeSpan.TicksPerSecond) + ReadFraction(ref text, allowRounding) : ticks;
    }

    /// <summary>Reads the part of a second after its point, if there is one, as ticks.</summary>
    public static long ReadFraction(ref TextCursor text, bool allowRounding)
    {
        if (!text.Skip('.') && !text.Skip(','))
        {
            return 0;
        }

        ReadOnlySpan<char> digits = text.Digits();
        if (digits.Length > TickDigits)
        {
            digits = allowRounding || !digits[TickDigits..].ContainsAnyExcept('0') ? digits[..TickDigits] : throw MisfitException.TooPrecise;
        }

        long ticks = digits.IsEmpty ? throw NoTime : TextCursor.ValueOf(digits);
        for (int i = digits.Length; i < TickDigits; i++)
        {
            ticks *= 10;
        }

        return ticks;
    }

    /// <summary>Reads to the end of the cell. Names such as CST and IST mean several zones, so only those of UTC count.</summary>
    public static TimeSpan ReadOffset(ref TextCursor text)
    {
        if ((text.Skip("Z") || text.Skip("UTC") || text.Skip("GMT")) && text.AtEnd)
        {
            return TimeSpan.Zero;
        }

        int sign = text.Sign();
        ReadOnlySpan<char> hours = text.Digits();
        ReadOnlySpan<char> minutes = hours.Length == 4 ? hours[2..] : text.Skip(':') ? text.Digits() : "00";
        hours = hours.Length == 4 ? hours[..2] : hours;
        if (sign == 0 || hours.Length is not (1 or 2) || !text.AtEnd)
        {
            throw new MisfitException("After the time may come only Z, UTC, GMT or an offset like +02:00");
        }

        long total = (60 * TextCursor.ValueOf(hours)) + Sixtieths(minutes);
        return total <= 14 * 60 ? TimeSpan.FromMinutes(sign * total) : throw MisfitException.OutOfRange;
    }

    private static long Sixtieths(ReadOnlySpan<char> digits) => digits is [< '6', _] ? TextCursor.ValueOf(digits) : throw NoTime;
}
