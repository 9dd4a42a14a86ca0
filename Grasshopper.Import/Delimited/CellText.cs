namespace Grasshopper.Import.Delimited;

/// <summary>Gets from a cell as the file spells it to its text.</summary>
internal static class CellText
{
    // Beside white space: DOS's end-of-file mark, a zero-width space, and a byte-order mark that is not at the start.
    public static bool IsPadding(char c) => c is <= ' ' or > '~' && (char.IsWhiteSpace(c) || c is '\u001A' or '\u200B' or '\uFEFF');

    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> cell)
    {
        while (!cell.IsEmpty && IsPadding(cell[0]))
        {
            cell = cell[1..];
        }

        while (!cell.IsEmpty && IsPadding(cell[^1]))
        {
            cell = cell[..^1];
        }

        return cell;
    }

    public static int CountLineBreaks(ReadOnlySpan<char> text) =>
        text.ContainsAny('\r', '\n') ? text.Count('\n') + text.Count('\r') - text.Count("\r\n") : 0;

    /// <summary>Takes the quotes off a trimmed cell that has them, and keeps what is between them as it is.</summary>
    /// <returns>Null, or what is wrong with its quotes.</returns>
    public static string? Unquote(ReadOnlySpan<char> cell, Span<char> text, out int length)
    {
        length = 0;
        if (!cell.StartsWith('"'))
        {
            length = cell.Length;
            cell.Replace(text, TextGuard.StrayQuote, '"');
            return null;
        }

        for (cell = cell[1..]; cell.IndexOf('"') is int quote and >= 0; cell = cell[(quote + 2)..])
        {
            cell[..quote].CopyTo(text[length..]);
            length += quote;
            if (quote == cell.Length - 1)
            {
                return null;
            }

            if (cell[quote + 1] != '"')
            {
                return "has text after its closing quote. Close an open quote, and write one inside a quoted cell twice";
            }

            text[length++] = '"';
        }

        return "opens a quote that is never closed";
    }
}
