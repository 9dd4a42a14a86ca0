namespace Grasshopper.Import;

/// <summary>How to read a date such as <c>03/04/2026</c>. One that starts with a year of four digits is always year, month, day.</summary>
public enum DateOrder
{
    /// <summary>03/04/2026 is the 3rd of April.</summary>
    DayMonthYear,

    /// <summary>03/04/2026 is the 4th of March.</summary>
    MonthDayYear,

    /// <summary>26/03/04 is the 4th of March.</summary>
    YearMonthDay,
}
