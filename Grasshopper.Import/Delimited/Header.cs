using Grasshopper.Import.Rows;

namespace Grasshopper.Import.Delimited;

/// <summary>The header of a file: the first line that, cut at some separator, has a column for every member.</summary>
/// <param name="Text">The text that was read, from the header on.</param>
/// <param name="Line">The header's line.</param>
/// <param name="Separator">What stands between cells.</param>
/// <param name="Match">Its cells, and the members that they name.</param>
internal sealed record Header(ReadOnlyMemory<char> Text, int Line, char Separator, HeaderMatch Match)
{
    private const int MaxLine = 100;
    private const int MaxTitleLength = 64 * 1024;

    /// <summary>The header or, if there is none, the line that is most like one.</summary>
    public static Header Find(TextDecoder decoder, Member[] members, CsvImportOptions options, Place place)
    {
        ReadOnlyMemory<char> text = ReadStart(decoder, MaxTitleLength + options.MaxRowLength + 1);
        string separators = (options.Separator ?? StatedSeparator(text.Span))?.ToString() ?? ",;\t|";
        Header? best = null;
        CubeImportException? firstFault = null;
        for (int line = 1, start = 0; line <= MaxLine && start <= MaxTitleLength && start < text.Length; line++)
        {
            ReadOnlyMemory<char> rest = text[start..];
            int length = LineLength(rest.Span);
            if (rest.Span[..length].ContainsAny('\0', TextDecoder.Undecodable) && (best?.Match.Found ?? 0) == 0)
            {
                throw place.At(line).Refuse(text.Span.Contains('\0') ? RowReader.NotText : decoder.Fault);
            }

            foreach (char separator in StatedSeparator(rest.Span) is null ? separators : "")
            {
                try
                {
                    using RowReader row = new(rest, null, separator, options.MaxRowLength, place.At(line));
                    Header? next = row.MoveNext() && !row.IsBlankFrom(0) ? new(rest, line, separator, new(row.ToArray(), members, options)) : null;
                    best = next is not null && next.IsBetterThan(best) ? next : best;
                }
                catch (CubeImportException fault)
                {
                    // A title may hold anything, and a header's quotes look malformed with the wrong separator.
                    firstFault ??= fault;
                }
            }

            if (best?.Match.Found == members.Length)
            {
                return separators.Length > 1 && best.Match.Headers.Length == 1 ? best.ForOneColumn(members[0]) : best;
            }

            start += length;
        }

        return best is not null && (best.Match.Found > 0 || firstFault is null || best.Line <= firstFault.Line)
            ? best
            : throw firstFault ?? place.Refuse("it is empty, or has no header");
    }

    private static ReadOnlyMemory<char> ReadStart(TextDecoder decoder, int limit)
    {
        char[] text = new char[4096];
        int length = 0;
        for (int count = 1; count > 0 && length < limit; length += count)
        {
            if (length == text.Length)
            {
                Array.Resize(ref text, Math.Min(4 * length, limit));
            }

            count = decoder.Read(text.AsSpan(length));
        }

        return text.AsMemory(0, length);
    }

    /// <summary>With its line ending.</summary>
    private static int LineLength(ReadOnlySpan<char> text) =>
        text.IndexOfAny('\r', '\n') is int end and >= 0 ? end + (text[end..].StartsWith("\r\n") ? 2 : 1) : text.Length;

    // Excel's first line, such as sep=; and perhaps in quotes.
    private static char? StatedSeparator(ReadOnlySpan<char> text)
    {
        ReadOnlySpan<char> line = text[..LineLength(text)].Trim("\"\r\n");
        return line.Length >= 5 && line.StartsWith("sep=", StringComparison.OrdinalIgnoreCase) && CsvImportOptions.CanSeparate(line[4]) &&
            !line[5..].ContainsAnyExcept(line[4], ' ', '"') ? line[4] : null;
    }

    private bool IsBetterThan(Header? other) =>
        other is null || Match.Found > other.Match.Found ||
        (Match.Found == other.Match.Found && Match.Headers.Length > other.Match.Headers.Length && (Line == other.Line || other.Match.Headers.Length == 1));

    // A lone header shows no separator, and then a comma in a number is none.
    private Header ForOneColumn(Member member) => member.ValueType == typeof(string) ? this : this with { Separator = '|' };
}
