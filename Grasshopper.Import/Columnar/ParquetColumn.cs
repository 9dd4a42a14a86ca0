using System.Globalization;
using Grasshopper.Import.Pages;
using Grasshopper.Import.Rows;

namespace Grasshopper.Import.Columnar;

/// <summary>One column of a Parquet file, on its way into one member.</summary>
internal abstract class ParquetColumn(string name)
{
    public string Name => name;

    /// <summary>The batch, as an array of the member's type.</summary>
    public abstract Array Values { get; }

    /// <summary>Decodes the next excerpt if the last is used up. The file must have more rows.</summary>
    /// <returns>The number of rows that are decoded and not yet converted.</returns>
    public abstract int Load();

    /// <summary>Moves some of those rows into the batch.</summary>
    public abstract void Convert(int count, Place firstRow);
}

/// <summary>Takes each value in two steps: from its physical type to what it means, and from there to the member's type.</summary>
internal sealed class ParquetColumn<TRaw, TValue, TMember>(
    FileColumn source, IEnumerable<Excerpt> excerpts, Member member, Func<TRaw, TValue> decode, Func<TValue, TMember> convert)
    : ParquetColumn(source.Name)
    where TRaw : struct
{
    private readonly TMember?[] _values = new TMember?[IBatchSource.BatchRows];
    private readonly IEnumerator<Excerpt> _excerpts = excerpts.GetEnumerator();
    private readonly bool _isOptional = source.Storage.IsOptional;

    // Nulls have a level of 0, and no raw value.
    private TRaw[] _raw = [];
    private int[] _levels = [];
    private int _nextRaw;
    private int _nextRow;
    private int _rows;

    public override Array Values => _values;

    public override int Load()
    {
        if (_nextRow == _rows)
        {
            Excerpt excerpt = _excerpts.MoveNext() ? _excerpts.Current : throw new InvalidDataException("A column has fewer values than the file has rows");
            (_nextRaw, _nextRow, _rows) = (0, 0, excerpt.Rows);
            if (_raw.Length < _rows)
            {
                (_raw, _levels) = (new TRaw[_rows], new int[_isOptional ? _rows : 0]);
            }

            excerpt.Decode(_raw, _levels);
        }

        return _rows - _nextRow;
    }

    public override void Convert(int count, Place firstRow)
    {
        ReadOnlySpan<int> levels = _isOptional ? _levels.AsSpan(_nextRow, count) : default;
        int i = 0;
        try
        {
            for (; i < count; i++)
            {
                if (levels.IsEmpty || levels[i] != 0)
                {
                    _values[i] = convert(decode(_raw[_nextRaw++]));
                }
                else
                {
                    _values[i] = member.TakesNull ? default : throw new MisfitException(member.NullRemedy);
                }
            }
        }
        catch (MisfitException misfit)
        {
            string found = levels.IsEmpty || levels[i] != 0 ? Show(_raw[_nextRaw - 1]) : "null";
            throw firstRow.At(firstRow.Line!.Value + i, Name).Refuse(member.Misfit(found, misfit.Message));
        }

        _nextRow += count;
    }

    private string Show(TRaw raw)
    {
        try
        {
            TValue value = decode(raw);
            return Place.Quote(value is DateTime or DateOnly or TimeOnly
                ? string.Create(CultureInfo.InvariantCulture, $"{value:O}")
                : string.Create(CultureInfo.InvariantCulture, $"{value}"));
        }
        catch (MisfitException)
        {
            return "the stored value " + Place.Quote(raw is ReadOnlyMemory<byte> bytes
                ? "0x" + System.Convert.ToHexString(bytes.Span[..Math.Min(bytes.Length, 32)])
                : string.Create(CultureInfo.InvariantCulture, $"{raw}"));
        }
    }
}
