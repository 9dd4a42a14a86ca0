namespace Grasshopper.Import.Delimited;

/// <summary>
/// Prepares text for Sep, which takes every quote for the start or the end of a quoted cell. A quote in the middle of a cell, as
/// in <c>5" nail</c>, becomes <see cref="StrayQuote"/>. The text ends early at a character that cannot be, or in a row that
/// is too long, so that the fault is in the last row that Sep gives.
/// </summary>
/// <param name="start">The text that was read already.</param>
/// <param name="rest">What follows it, if anything.</param>
/// <param name="separator">What stands between cells.</param>
/// <param name="maxRowLength">A longer row ends the text.</param>
internal sealed class TextGuard(ReadOnlyMemory<char> start, TextDecoder? rest, char separator, int maxRowLength) : TextReader
{
    /// <summary>No cell has this otherwise, since it ends the text.</summary>
    public const char StrayQuote = '\0';

    private ReadOnlyMemory<char> _start = start;
    private bool _isQuoted;
    private bool _mayOpen = true;
    private bool _isCut;
    private int _rowLength;

    /// <summary>Whether the text ends at a NUL, which then reads as <see cref="TextDecoder.Undecodable"/>.</summary>
    public bool FoundNul { get; private set; }

    // Always fills the buffer: after a short read that ends between two carriage returns, Sep puts the second in the wrong place.
    public override int Read(Span<char> buffer)
    {
        if (_isCut)
        {
            return 0;
        }

        int count = Math.Min(buffer.Length, _start.Length);
        _start.Span[..count].CopyTo(buffer);
        _start = _start[count..];
        for (int more = 1; count < buffer.Length && more > 0; count += more)
        {
            more = rest?.Read(buffer[count..]) ?? 0;
        }

        return Inspect(buffer[..count]);
    }

    private int Inspect(Span<char> text)
    {
        int next = 0;
        for (int distance; (distance = text[next..].IndexOfAny('"', '\0', TextDecoder.Undecodable)) >= 0; next += distance + 1)
        {
            Pass(text.Slice(next, distance));
            ref char found = ref text[next + distance];
            if (found != '"')
            {
                (FoundNul, _isCut) = (found == '\0', true);
                found = TextDecoder.Undecodable;
                return next + distance + 1;
            }

            _rowLength++;
            if (_isQuoted || _mayOpen)
            {
                // A quote right after a closing one is the second of a doubled pair.
                (_isQuoted, _mayOpen) = (!_isQuoted, true);
            }
            else
            {
                found = StrayQuote;
            }
        }

        Pass(text[next..]);
        _isCut = _rowLength > maxRowLength;
        return text.Length;
    }

    private void Pass(ReadOnlySpan<char> run)
    {
        int lastBreak = _isQuoted ? -1 : run.LastIndexOfAny('\r', '\n');
        _rowLength = lastBreak < 0 ? _rowLength + run.Length : run.Length - lastBreak - 1;
        for (int i = run.Length - 1; i >= 0 && !_isQuoted; i--)
        {
            bool endsCell = run[i] == separator || run[i] is '\r' or '\n';
            if (endsCell || !CellText.IsPadding(run[i]))
            {
                _mayOpen = endsCell;
                return;
            }
        }
    }
}
