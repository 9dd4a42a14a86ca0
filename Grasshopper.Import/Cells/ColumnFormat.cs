using System.Numerics;
using Grasshopper.Import.Rows;

namespace Grasshopper.Import.Cells;

/// <summary>The formats that every cell of a column so far allows. It only ever narrows, so no later cell changes an earlier one.</summary>
internal sealed class ColumnFormat(CellParser parser)
{
    private Formats _candidates = parser.Allowed;
    private string? _evidence;

    public bool IsSettled => BitOperations.PopCount((uint)_candidates) <= 1;

    public bool HasDecimalComma => _candidates == Formats.DecimalComma;

    /// <summary>The format for a cell that is not ambiguous.</summary>
    public Formats Any => _candidates & (Formats)(-(int)_candidates);

    /// <summary>Drops the formats that a cell rules out, unless it rules out all: then it is the cell that is wrong.</summary>
    /// <returns>Whether the cell is ambiguous in those that are left.</returns>
    public bool Narrow(ReadOnlySpan<char> cell, long line)
    {
        (Formats possible, bool isAmbiguous) = parser.Judge(cell, _candidates);
        if (possible != Formats.None && possible != _candidates)
        {
            (_candidates, _evidence) = (possible, $"{Place.Quote(cell)} on line {line}");
        }

        return isAmbiguous;
    }

    public void TakeAsPlainCsv() => _candidates = parser.InPlainCsv(_candidates);

    /// <summary>Words for an error about a cell that stayed ambiguous.</summary>
    public string Open(ReadOnlySpan<char> cell) =>
        $"{Place.Quote(cell)} could be read with {Describe(_candidates)}, and nothing in the column decides. Set {Setting}";

    /// <summary>Words for an error about a cell that is in another format than its column, or null if it is in none.</summary>
    public string? Conflict(ReadOnlySpan<char> cell)
    {
        Formats possible = _candidates == Formats.None ? Formats.None : parser.Judge(cell, Family).Possible;
        return possible == Formats.None || (possible & _candidates) != Formats.None
            ? null
            : $"It has {Describe(possible)}, but {(_evidence is null ? $"{Setting} says" : $"{_evidence} has")} {Describe(_candidates)}";
    }

    private Formats Family => (_candidates & Formats.Dates) != 0 ? Formats.Dates : Formats.Numbers;

    private string Setting => Family == Formats.Dates ? nameof(CsvImportOptions.DateOrder) : nameof(CsvImportOptions.DecimalSeparator);

    private static string Describe(Formats formats) => string.Join(" or ", new (Formats Format, string Words)[]
    {
        (Formats.DecimalPoint, "a decimal point"),
        (Formats.DecimalComma, "a decimal comma"),
        (Formats.DayFirst, "the day first"),
        (Formats.MonthFirst, "the month first"),
        (Formats.YearFirst, "the year first"),
    }.Where(known => formats.HasFlag(known.Format)).Select(known => known.Words));
}
