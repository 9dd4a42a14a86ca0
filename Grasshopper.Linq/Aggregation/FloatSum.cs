using System.Runtime.CompilerServices;
using Grasshopper.Linq.Format;
using Grasshopper.Linq.Scanning;

namespace Grasshopper.Linq.Aggregation;

/// <summary>The sum or the average of floats or doubles. It adds rows in their stored order, so that it always rounds alike.</summary>
internal sealed class FloatSum<T>(RowFunction<T> operand, bool isAverage) : Accumulator<T>
{
    private static readonly bool IsSingle = typeof(T) == typeof(float) || typeof(T) == typeof(float?);

    private (double Sum, long Count)[] _totals = [];

    public override bool CanFork => false;

    public override AggregateDescription? Description => operand.Direct is { } column ? new(AggregateKind.Sum, column) : null;

    public override void Grow(int capacity) => _totals = LargeArrays.Resize(_totals, capacity, Request);

    public override void Add(RowReader rows, ReadOnlySpan<int> groups)
    {
        Array[] values = rows.Load(operand.Columns);
        T[]? direct = operand.Direct is { } column ? (T[])values[column.Index] : null;
        for (int i = 0; i < groups.Length; i++)
        {
            if (direct is null)
            {
                rows.Selection.Request.ThrowIfStopped();
            }

            if (groups[i] >= 0 && (direct is null ? operand.Invoke(values, i) : direct[i]) is var value && !Nullity.IsNull(value))
            {
                Add(groups[i], Widen(value), 1);
            }
        }
    }

    public override void Write(ByteWriter writer, int group)
    {
        writer.WriteNumber(BitConverter.DoubleToUInt64Bits(_totals[group].Sum));
        writer.WriteCount(_totals[group].Count);
    }

    public override void Merge(ByteReader state, int group) => Add(group, BitConverter.UInt64BitsToDouble(state.ReadNumber()), state.ReadLong());

    public override T Result(int group)
    {
        (double sum, long count) = _totals[group];
        double result = isAverage ? sum / count : sum;
        return isAverage && count == 0 ? OfNoValues() : IsSingle ? (T)(object)(float)result : (T)(object)result;
    }

    // Reinterprets without boxing, which a cast through object would do for a nullable.
    private static double Widen(T value) =>
        typeof(T) == typeof(double) ? Unsafe.As<T, double>(ref value)
        : typeof(T) == typeof(float) ? Unsafe.As<T, float>(ref value)
        : typeof(T) == typeof(double?) ? Unsafe.As<T, double?>(ref value).GetValueOrDefault()
        : Unsafe.As<T, float?>(ref value).GetValueOrDefault();

    private void Add(int group, double sum, long count)
    {
        _totals[group].Sum += sum;
        _totals[group].Count += count;
    }
}
