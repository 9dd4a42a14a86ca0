using Grasshopper.Import.Rows;
using nietras.SeparatedValues;

namespace Grasshopper.Import.Delimited;

/// <summary>Cuts text into rows and cells with Sep, counts its physical lines, and refuses a row that is malformed.</summary>
internal sealed class RowReader : IDisposable
{
    public const string NotText = "it has a NUL character, so it is damaged or is not a text file";

    private readonly TextGuard _text;
    private readonly TextDecoder? _decoder;
    private readonly SepReader _sep;
    private readonly Place _place;
    private readonly int _maxRowLength;

    // Sep's own unquoting passes over malformed cells in silence. Only a row with quotes needs this copy.
    private readonly Record _unquoted = new();
    private bool _hasQuotes;
    private long _nextLine;

    /// <param name="start">Text from the start of a line.</param>
    /// <param name="decoder">The rest of the text, if it is wanted.</param>
    /// <param name="separator">What stands between cells.</param>
    /// <param name="maxRowLength">A longer row is refused.</param>
    /// <param name="place">The first line.</param>
    public RowReader(ReadOnlyMemory<char> start, TextDecoder? decoder, char separator, int maxRowLength, Place place)
    {
        (_decoder, _maxRowLength, _place, _nextLine) = (decoder, maxRowLength, place, place.Line!.Value);
        _text = new(start, decoder, separator, maxRowLength);
        _sep = new SepReaderOptions(new Sep(separator)) { HasHeader = false, DisableColCountCheck = true }.From(_text);
    }

    /// <summary>The names of the columns, for errors.</summary>
    public string[] Headers { get; set; } = [];

    /// <summary>The line on which the present row starts.</summary>
    public long Line { get; private set; }

    public int Count { get; private set; }

    /// <summary>A cell without its padding and its quotes. Valid until the next row.</summary>
    public ReadOnlySpan<char> this[int index] => _hasQuotes ? _unquoted[index] : CellText.Trim(_sep.Current[index].Span);

    public long LineOf(int index) => _hasQuotes ? _unquoted.LineOf(index) : Line;

    /// <summary>Whether the cells from one on are all blank.</summary>
    public bool IsBlankFrom(int first)
    {
        while (first < Count && this[first].IsWhiteSpace())
        {
            first++;
        }

        return first >= Count;
    }

    public string[] ToArray() => [.. Enumerable.Range(0, Count).Select(i => CellText.Trim(this[i]).ToString())];

    public bool MoveNext()
    {
        if (!_sep.MoveNext())
        {
            return false;
        }

        SepReader.Row row = _sep.Current;
        ReadOnlySpan<char> text = row.Span;
        _hasQuotes = text.ContainsAny('"', TextGuard.StrayQuote);
        (Line, Count) = (_nextLine, row.ColCount);
        _nextLine += 1 + (_hasQuotes ? CellText.CountLineBreaks(text) : 0);
        if (text.EndsWith(TextDecoder.Undecodable))
        {
            throw _place.At(_nextLine - 1, Headers.ElementAtOrDefault(Count - 1)).Refuse(_text.FoundNul ? NotText : _decoder?.Fault ?? "it is not text");
        }

        if (text.Length > _maxRowLength)
        {
            string remedy = _nextLine > Line + 1 ? "Look there for a quote that is never closed, or raise" : "To allow that, raise";
            throw _place.At(Line).Refuse($"the row is longer than {_maxRowLength} characters. {remedy} {nameof(CsvImportOptions.MaxRowLength)}");
        }

        if (_hasQuotes)
        {
            Unquote(row);
        }

        return true;
    }

    public void Dispose()
    {
        _sep.Dispose();
        _text.Dispose();
    }

    // Also the cells that no member wants: a quote left open in one of them swallows the rows after it.
    private void Unquote(SepReader.Row row)
    {
        long line = Line;
        _unquoted.Start(line);
        for (int i = 0; i < Count; i++)
        {
            ReadOnlySpan<char> cell = CellText.Trim(row[i].Span);
            if (CellText.Unquote(cell, _unquoted.Reserve(cell.Length), out int length) is { } fault)
            {
                throw _place.At(line, Headers.ElementAtOrDefault(i)).Refuse($"the cell {Place.Quote(cell.ToString().Replace(TextGuard.StrayQuote, '"'))} {fault}");
            }

            _unquoted.Commit(length, line);
            line += _nextLine > line + 1 ? CellText.CountLineBreaks(cell) : 0;
        }
    }
}
