namespace Grasshopper.Import.Cells;

/// <summary>The cells that stand for no value in one column.</summary>
internal sealed class MissingValues
{
    private static readonly string[] Usual =
    [
        "NA", "N/A", "N.A.", "#N/A", "#NA", "<NA>", "NaN", "NaT", "NULL", "(null)", "#NULL!", "\\N", "None", "nil", "-", "--", "\u2013", "\u2014", "?", ".",
    ];

    private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> _spellings;
    private readonly bool _hasStated;

    public MissingValues(IReadOnlyList<string> stated, CellParser parser)
    {
        _hasStated = stated.Count > 0;
        _spellings = Usual.Where(usual => !parser.Claims(usual)).Concat(stated)
            .ToHashSet(StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();
    }

    // No usual spelling ends in a digit, which spares most cells the lookup.
    public bool Contains(ReadOnlySpan<char> cell) =>
        cell.IsEmpty || ((_hasStated || !char.IsAsciiDigit(cell[^1])) && _spellings.Set.Count > 0 && _spellings.Contains(cell));
}
