using System.Globalization;

namespace Grasshopper.Import.Rows;

/// <summary>Where a fault is. <paramref name="Unit"/> is what the format counts: "line" or "row".</summary>
internal readonly record struct Place(string File, string Unit, long? Line = null, string? Column = null)
{
    private const int ShownLength = 60;

    /// <summary>Text from a file, made safe for a message: short, on one line, and without control characters.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        int length = text.Length <= ShownLength ? text.Length : ShownLength - (char.IsHighSurrogate(text[ShownLength - 1]) ? 1 : 0);
        IEnumerable<string> shown = text[..length].ToArray().Select(c => c switch
        {
            '\n' => "\\n",
            '\r' => "\\r",
            '\t' => "\\t",
            _ => char.IsControl(c) || char.GetUnicodeCategory(c) == UnicodeCategory.Format ? $"\\u{(int)c:X4}" : c.ToString(),
        });
        return $"'{string.Concat(shown)}{(length < text.Length ? "..." : "")}'";
    }

    public Place At(long line, string? column = null) => this with { Line = line, Column = column };

    public CubeImportException Refuse(string reason, Exception? cause = null)
    {
        string line = Line is { } number ? string.Create(CultureInfo.InvariantCulture, $", {Unit} {number}") : "";
        string column = Column is null ? "" : $", column {Quote(Column)}";
        return new($"Cannot import {File}{line}{column}: {reason}. The cube is unchanged.", Line, Column, cause);
    }
}
