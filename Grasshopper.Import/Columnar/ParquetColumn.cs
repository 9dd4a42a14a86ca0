using System.Globalization;
using Grasshopper.Import.Rows;
using Parquet;
using Parquet.Meta;
using Parquet.Schema;

namespace Grasshopper.Import.Columnar;

/// <summary>One column of a Parquet file, on its way into one member.</summary>
internal abstract class ParquetColumn(DataField source)
{
    public string Name => Field.Name;

    /// <summary>The batch, as an array of the member's type.</summary>
    public abstract Array Values { get; }

    protected DataField Field { get; } = source;

    /// <summary>Reads the column's part of a row group.</summary>
    /// <returns>The number of rows.</returns>
    public abstract Task<int> LoadAsync(ParquetRowGroupReader group, Place place);

    /// <summary>Moves the next rows of the group into the batch.</summary>
    public abstract void Convert(int count, Place firstRow);
}

/// <summary>Takes each value in two steps: from its physical type to what it means, and from there to the member's type.</summary>
internal sealed class ParquetColumn<TRaw, TValue, TMember>(DataField source, Member member, Func<TRaw, TValue> decode, Func<TValue, TMember> convert)
    : ParquetColumn(source)
    where TRaw : struct
{
    private readonly TMember?[] _values = new TMember?[IBatchSource.BatchRows];

    // Nulls have a level of 0, and no raw value.
    private TRaw[] _raw = [];
    private int[] _levels = [];
    private int _nextRaw;
    private int _nextRow;

    public override Array Values => _values;

    public override async Task<int> LoadAsync(ParquetRowGroupReader group, Place place)
    {
        int rows = checked((int)group.RowCount);
        if (group.GetMetadata(Field)?.MetaData is not { } chunk || chunk.NumValues != rows)
        {
            throw new InvalidDataException("A row group has more or fewer values than rows");
        }

        // Parquet.Net would read them all as false.
        if (typeof(TRaw) == typeof(bool) && !chunk.Encodings.Contains(Encoding.PLAIN))
        {
            throw (place with { Column = Name }).Refuse("booleans in the RLE encoding are not supported. Write the file with data pages of version 1");
        }

        if (_raw.Length < rows)
        {
            _raw = new TRaw[rows];
            _levels = Field.IsNullable ? new int[rows] : [];
        }

        // They are not needed, and the library would decode them.
        chunk.Statistics = null;
        (_nextRaw, _nextRow) = (0, 0);
        Memory<int>? levels = Field.IsNullable ? _levels.AsMemory(0, rows) : default(Memory<int>?);
        await group.ReadRawAsync(Field, _raw.AsMemory(0, rows), levels, null).ConfigureAwait(false);
        return rows;
    }

    public override void Convert(int count, Place firstRow)
    {
        ReadOnlySpan<int> levels = Field.IsNullable ? _levels.AsSpan(_nextRow, count) : default;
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
