using System.Runtime.CompilerServices;
using Grasshopper.Linq.Format;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Scanning.Kernels;
using Grasshopper.Linq.Schema;
using Grasshopper.Linq.Segments;

namespace Grasshopper.Linq.Aggregation;

/// <summary>The sum or the average of integers or decimals. A column of offsets is summed as codes, without decoding a row.</summary>
internal sealed class ExactSum<TValue, TResult>(RowFunction<TValue> operand, bool isAverage) : Accumulator<TResult>
{
    private static readonly ColumnType<TValue> Values = ColumnTypes.Of<TValue>();
    private static readonly TypeCode ResultType = Type.GetTypeCode(Nullable.GetUnderlyingType(typeof(TResult)) ?? typeof(TResult));

    private readonly ExactTotals _totals = new();
    private CodeTotals? _codes;

    public override bool CanFork => operand.Direct is not null;

    public override AggregateDescription? Description => operand.Direct is { } column ? new(AggregateKind.Sum, column) : null;

    public override ScanRequest? Request { get => _totals.Request; set => _totals.Request = value; }

    public override Accumulator Fork() => new ExactSum<TValue, TResult>(operand, isAverage);

    public override void Grow(int capacity) => _totals.Grow(capacity);

    public override void Add(RowReader rows, ReadOnlySpan<int> groups)
    {
        if (operand.Direct is { } column && rows.BookOf(column) is var book && CodeTotals.Suits(book, 4 * RowReader.BatchRows, _totals.Capacity))
        {
            _codes ??= new(_totals);
            if (book.IsNarrow)
            {
                _codes.Add(book, rows.NarrowCodes(column), groups);
            }
            else
            {
                _codes.Add(book, rows.Codes(column), groups);
            }

            return;
        }

        Array[] values = rows.Load(operand.Columns);
        for (int i = 0; i < groups.Length; i++)
        {
            rows.Selection.Request.ThrowIfStopped();
            if (groups[i] >= 0 && operand.Invoke(values, i) is var value && !Nullity.IsNull(value))
            {
                Int128 amount = Values.ToUnits(value, out int scale);
                _totals.At(scale)[groups[i]].Add(amount, 1);
            }
        }
    }

    public override void Add(Selection selection, uint blocks, int group)
    {
        if (operand.Direct is null || selection.Segment.Columns[operand.Direct.Index] is not { Book.Units: { } units } column)
        {
            AddRows(selection, blocks, group);
            return;
        }

        UInt128 codes = 0;
        int count = 0;
        uint crossing = blocks & ~selection.Whole, withNulls = 0;
        foreach (int block in new SetBits(blocks & selection.Whole))
        {
            codes += column.Statistics.Sum[selection.FirstBlock + block];
            count += selection.Segment.Blocks.RowsOf(selection.FirstBlock + block) - column.Statistics.Nulls[selection.FirstBlock + block];
        }

        foreach (int block in new SetBits(column.Book.HasNull ? crossing : 0))
        {
            withNulls |= column.Statistics.Nulls[selection.FirstBlock + block] > 0 ? 1u << block : 0;
        }

        if ((crossing &= ~withNulls) != 0)
        {
            PageMask mask = selection.MaskOf(crossing);
            (UInt128 sum, int rows) = selection.Request.Context.Kernels.Sum(selection.Read(column, crossing, mask), crossing, mask);
            (codes, count) = (codes + sum, count + rows);
        }

        if (_totals.Capacity > 1 && CodeTotals.Suits(column.Book, count, _totals.Capacity))
        {
            (_codes ??= new(_totals)).Add(column.Book, group, (ulong)codes, count);
        }
        else
        {
            _totals.At(units.Scale)[group].Add((units.Origin * count) + (Int128)(codes * units.Step), count);
        }

        if (withNulls != 0)
        {
            AddRows(selection, withNulls, group);
        }
    }

    public override void Merge(Accumulator fork, ReadOnlySpan<int> map)
    {
        var other = (ExactSum<TValue, TResult>)fork;
        _totals.Merge(other._totals, map);
        if (other._codes is not null)
        {
            (_codes ??= new(_totals)).Merge(other._codes, map);
        }
    }

    public override void Finish(int groups)
    {
        if (_totals.IsEmpty)
        {
            _totals.Grow(groups);
        }
        else
        {
            _codes?.Flush();
        }

        _codes?.Finish(_totals.IsEmpty ? groups : 0);
    }

    public override void Write(ByteWriter writer, int group)
    {
        _codes?.Flush();
        _totals.Write(writer, group);
    }

    public override void Merge(ByteReader state, int group) => _totals.Merge(state, group);

    public override TResult Result(int group)
    {
        if (_totals.IsEmpty && _codes?.Pending(group) is var (units, values, scale) && Int128.Abs(units) >> 96 == 0)
        {
            return ResultOf(values, units, ResultType == TypeCode.Decimal ? DecimalType.FromUnits((UInt128)Int128.Abs(units), units < 0, scale) : 0);
        }

        _codes?.Flush();
        long count = isAverage ? _totals.Count(group) : 1;
        return ResultType == TypeCode.Decimal ? ResultOf(count, 0, _totals.Decimal(group)) : ResultOf(count, _totals.Integer(group), 0);
    }

    // The casts through object cost nothing: the JIT knows the type, and drops the boxing.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TResult ResultOf(long count, Int128 integer, decimal sum) => isAverage && count == 0 ? OfNoValues() : ResultType switch
    {
        TypeCode.Int32 => (TResult)(object)checked((int)integer),
        TypeCode.Int64 => (TResult)(object)checked((long)integer),
        TypeCode.Double => (TResult)(object)((double)checked((long)integer) / (isAverage ? count : 1)),
        _ => (TResult)(object)(isAverage ? sum / count : sum),
    };
}
