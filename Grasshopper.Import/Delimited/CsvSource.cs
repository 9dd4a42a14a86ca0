using Grasshopper.Import.Rows;
using Grasshopper.Import.Streams;

namespace Grasshopper.Import.Delimited;

/// <summary>
/// Reads a CSV file once. At a cell that could mean two things, it sets rows aside in a spool until a later cell of that column
/// shows the format, and then goes on from the spool. So the whole file has its say, in bounded memory, and without seeking.
/// </summary>
internal sealed class CsvSource : IBatchSource
{
    private readonly Place _place;
    private readonly TextDecoder _decoder;
    private readonly RecordReader _file;
    private readonly CsvColumn[] _columns;
    private readonly bool _hasCommas;
    private readonly Record _record = new();
    private readonly long[] _lines = new long[IBatchSource.BatchRows];
    private Spool? _spool;
    private Stream? _spooled;
    private long _spooledRows;

    public CsvSource(Stream stream, string name, Member[] members, CsvImportOptions options, CancellationToken cancellation)
    {
        HeaderMatch.Check(members, options);
        _place = new(name, "line");
        _decoder = new(stream, options.Encoding, _place, cancellation);
        try
        {
            var header = Header.Find(_decoder, members, options, _place);
            int[] wanted = header.Match.Resolve(_place.At(header.Line));
            _hasCommas = header.Separator == ',';
            _columns = [.. members.Zip(wanted, (member, index) =>
                CsvColumn.Create(member, options, _place with { Column = header.Match.Headers[index] }))];
            _file = new(header, wanted, _decoder, options, _place);
        }
        catch
        {
            _decoder.Dispose();
            throw;
        }

        Values = [.. _columns.Select(column => column.Values)];
    }

    public Array[] Values { get; }

    public int Fill()
    {
        // Long rows make a short batch.
        const int BatchChars = 1 << 20;
        int count = 0;
        for (int chars = 0; count < IBatchSource.BatchRows && chars < BatchChars && Next();)
        {
            if (TryStore(count))
            {
                _lines[count++] = _record.Line;
                chars += _record.Length;
            }
            else
            {
                LookAhead();
            }
        }

        return count;
    }

    public Place PlaceOf(int index) => _place.At(_lines[index]);

    public void Dispose()
    {
        _spool?.Dispose();
        _file.Dispose();
        _decoder.Dispose();
    }

    private bool Next()
    {
        if (_spooledRows > 0)
        {
            _spooledRows--;
            _record.ReadFrom(_spooled!);
            return true;
        }

        _spool?.Dispose();
        _spool = null;
        return _file.Read(_record);
    }

    private bool TryStore(int index)
    {
        for (int i = 0; i < _columns.Length; i++)
        {
            if (!_columns[i].TryStore(_record[i], _record.LineOf(i), index))
            {
                return false;
            }
        }

        return true;
    }

    // It goes on until no column waits, so no row in the spool needs to look ahead again.
    private void LookAhead()
    {
        _spool = new();
        bool isWaiting;
        do
        {
            _record.WriteTo(_spool);
            _spooledRows++;
            isWaiting = false;
            for (int i = 0; i < _columns.Length; i++)
            {
                isWaiting |= _columns[i].Observe(_record[i], _record.LineOf(i));
            }
        }
        while (isWaiting && _file.Read(_record));

        if (isWaiting)
        {
            // Where commas separate the cells, 1.234 is how every program writes that fraction, unless the file shows another habit.
            bool isPlainCsv = _hasCommas && !_columns.Any(column => column.HasDecimalComma);
            Array.ForEach(_columns, column => column.EndEvidence(isPlainCsv));
        }

        _spooled = _spool.Rewind();
    }
}
