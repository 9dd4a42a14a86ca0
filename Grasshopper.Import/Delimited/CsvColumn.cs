using System.Reflection;
using Grasshopper.Import.Cells;
using Grasshopper.Import.Rows;

namespace Grasshopper.Import.Delimited;

/// <summary>One column of a CSV file, on its way into one member.</summary>
internal abstract class CsvColumn(Member member, CellParser parser, CsvImportOptions options, Place place)
{
    private readonly ColumnFormat _format = new(parser);
    private readonly MissingValues _missing = new(options.MissingValues, parser);
    private readonly bool _isText = parser.KeepsSpaces;
    private bool _isWaiting;
    private bool _hasSeenAll;

    /// <summary>The batch, as an array of the member's type.</summary>
    public abstract Array Values { get; }

    public bool HasDecimalComma => _format.HasDecimalComma;

    public static CsvColumn Create(Member member, CsvImportOptions options, Place place)
    {
        Type column = (member.Type == member.ValueType ? typeof(Plain<>) : typeof(Lifted<>)).MakeGenericType(member.ValueType);
        return (CsvColumn)Activator.CreateInstance(column, member, Parsers.Create(member.ValueType, options), options, place)!;
    }

    /// <returns>False if what the cell means depends on cells that come later.</returns>
    public bool TryStore(ReadOnlySpan<char> cell, long line, int index)
    {
        cell = _isText ? cell : CellText.Trim(cell);
        try
        {
            // An empty cell is the empty string, unless the member is declared to take null.
            if (_missing.Contains(cell) && !(cell.IsEmpty && member.Type == typeof(string) && member.Nullability != NullabilityState.Nullable))
            {
                StoreNull(member.TakesNull ? index : throw new MisfitException(member.NullRemedy));
            }
            else if (_format.IsSettled || !_format.Narrow(cell, line))
            {
                Store(cell, _format.Any, index);
            }
            else
            {
                return _hasSeenAll ? throw place.At(line, place.Column).Refuse(_format.Open(cell)) : false;
            }
        }
        catch (MisfitException misfit)
        {
            string found = cell.IsEmpty ? "an empty cell" : Place.Quote(cell);
            throw place.At(line, place.Column).Refuse(member.Misfit(found, (cell.IsEmpty ? null : _format.Conflict(cell)) ?? misfit.Message));
        }

        return true;
    }

    /// <summary>Learns from a cell that will be stored later.</summary>
    /// <returns>Whether this cell or an earlier one still waits for the format.</returns>
    public bool Observe(ReadOnlySpan<char> cell, long line)
    {
        cell = CellText.Trim(cell);
        _isWaiting |= !_format.IsSettled && !_missing.Contains(cell) && _format.Narrow(cell, line);
        return _isWaiting && !_format.IsSettled;
    }

    /// <summary>Every cell has been observed, so one that is still ambiguous is an error.</summary>
    public void EndEvidence(bool isPlainCsv)
    {
        if (isPlainCsv)
        {
            _format.TakeAsPlainCsv();
        }

        _hasSeenAll = true;
    }

    protected abstract void Store(ReadOnlySpan<char> cell, Formats format, int index);

    protected abstract void StoreNull(int index);

    private sealed class Plain<T>(Member member, CellParser<T> typed, CsvImportOptions options, Place place) : CsvColumn(member, typed, options, place)
    {
        private readonly CellParser<T> _parser = typed;
        private readonly T?[] _values = new T?[IBatchSource.BatchRows];

        public override Array Values => _values;

        protected override void Store(ReadOnlySpan<char> cell, Formats format, int index) => _values[index] = _parser.Parse(cell, format);

        protected override void StoreNull(int index) => _values[index] = default;
    }

    private sealed class Lifted<T>(Member member, CellParser<T> typed, CsvImportOptions options, Place place) : CsvColumn(member, typed, options, place)
        where T : struct
    {
        private readonly CellParser<T> _parser = typed;
        private readonly T?[] _values = new T?[IBatchSource.BatchRows];

        public override Array Values => _values;

        protected override void Store(ReadOnlySpan<char> cell, Formats format, int index) => _values[index] = _parser.Parse(cell, format);

        protected override void StoreNull(int index) => _values[index] = null;
    }
}
