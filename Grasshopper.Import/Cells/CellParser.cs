namespace Grasshopper.Import.Cells;

/// <summary>The ways in which a column may be written, where one cell can mean different things in them.</summary>
[Flags]
internal enum Formats
{
    None = 0,
    DecimalPoint = 1,
    DecimalComma = 2,
    DayFirst = 4,
    MonthFirst = 8,
    YearFirst = 16,
    Numbers = DecimalPoint | DecimalComma,
    Dates = DayFirst | MonthFirst | YearFirst,
}

/// <summary>Reads the cells of one column as one type, whatever the culture.</summary>
internal abstract class CellParser
{
    /// <summary>The formats that the settings allow. None for a type that has only one.</summary>
    public virtual Formats Allowed => Formats.None;

    /// <summary>Whether spaces between a cell's quotes are part of its value.</summary>
    public virtual bool KeepsSpaces => false;

    /// <summary>Whether a usual spelling of a missing value is a value of this type, as <c>NA</c> is of string.</summary>
    public virtual bool Claims(ReadOnlySpan<char> cell) => false;

    /// <summary>Those of the candidates in which the cell is well formed, and whether it means different things in them.</summary>
    public virtual (Formats Possible, bool IsAmbiguous) Judge(ReadOnlySpan<char> cell, Formats candidates) => (candidates, false);

    /// <summary>What is left of the candidates that every cell left open, in a file that is plain CSV: commas, and decimal points.</summary>
    public virtual Formats InPlainCsv(Formats candidates) => candidates;
}

internal abstract class CellParser<T> : CellParser
{
    /// <exception cref="Rows.MisfitException">The cell is no such value in this format.</exception>
    public abstract T Parse(ReadOnlySpan<char> cell, Formats format);
}
