using System.Collections.Frozen;
using Grasshopper.Import.Rows;

namespace Grasshopper.Import.Delimited;

/// <summary>The rows under a header, as the cells that the members want. It skips empty rows, and refuses ragged ones.</summary>
internal sealed class RecordReader : IDisposable
{
    private static readonly FrozenSet<string>.AlternateLookup<ReadOnlySpan<char>> TotalLabels = FrozenSet
        .Create(StringComparer.OrdinalIgnoreCase, "Total", "Totals", "Grand Total", "Sum", "Summe", "Gesamt", "Totale", "Totaal")
        .GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly RowReader _rows;
    private readonly int[] _wanted;
    private readonly Place _place;
    private readonly char _separator;
    private readonly bool? _skipTotalRow;

    // A file may end its rows or its header with a separator, so the first row sets the width. All must then have it: a row with
    // one cell more or less may have its values in the wrong columns.
    private readonly int _namedWidth;
    private int _width;
    private long _firstLine;

    // Whether the present row was read only to see that the one before it is not the last.
    private bool _isAhead;

    public RecordReader(Header header, int[] wanted, TextDecoder decoder, CsvImportOptions options, Place place)
    {
        (_wanted, _place, _separator, _skipTotalRow) = (wanted, place, header.Separator, options.SkipTotalRow);
        _namedWidth = Math.Max(Array.FindLastIndex(header.Match.Headers, name => name.Length > 0), wanted.Max()) + 1;
        _rows = new(header.Text, decoder, header.Separator, options.MaxRowLength, place.At(header.Line)) { Headers = header.Match.Headers };
        _rows.MoveNext();
    }

    /// <returns>False at the end of the file.</returns>
    public bool Read(Record record)
    {
        if (!_isAhead && !MoveNext())
        {
            return false;
        }

        _isAhead = false;
        string? total = _skipTotalRow == false ? null : TotalLabel();
        CheckWidth();
        record.Start(_rows.Line);
        foreach (int column in _wanted)
        {
            record.Add(_rows[column], _rows.LineOf(column));
        }

        if (total is null || (_isAhead = MoveNext()))
        {
            return true;
        }

        return _skipTotalRow == true ? false : throw _place.At(record.Line).Refuse(
            $"the last row starts with {Place.Quote(total)}, and may sum up the others. Set {nameof(CsvImportOptions.SkipTotalRow)} to true or false");
    }

    public void Dispose() => _rows.Dispose();

    private bool MoveNext()
    {
        while (_rows.MoveNext())
        {
            if (!_rows.IsBlankFrom(0))
            {
                return true;
            }
        }

        return false;
    }

    private string? TotalLabel()
    {
        int first = 0;
        while (_rows[first].IsWhiteSpace())
        {
            first++;
        }

        return TotalLabels.Contains(_rows[first].TrimEnd(':')) ? _rows[first].ToString() : null;
    }

    private void CheckWidth()
    {
        int count = _rows.Count;
        if (count < _namedWidth || !_rows.IsBlankFrom(_rows.Headers.Length))
        {
            throw Ragged($"the header has {_rows.Headers.Length}", count > _namedWidth);
        }

        if (_width == 0)
        {
            (_width, _firstLine) = (count, _rows.Line);
        }
        else if (count != _width)
        {
            throw Ragged($"the row on line {_firstLine} has {_width}", count > _width);
        }
    }

    private CubeImportException Ragged(string others, bool isLonger) => _place.At(_rows.Line).Refuse(
        $"the row that starts with {Place.Quote(_rows[0])} has {_rows.Count} {(_rows.Count == 1 ? "cell" : "cells")}, but {others}. " +
        (isLonger ? $"A cell that holds {Place.Quote([_separator])} must be in quotes" : "The row may be cut short, or be a note that is no part of the table"));
}
