using System.Numerics;
using Grasshopper.Linq.Format;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Linq.Aggregation;

/// <summary>
/// Sums of integers or decimals for some groups, kept apart by scale so that nothing rounds or overflows until the end.
/// </summary>
internal sealed class ExactTotals
{
    private static readonly BigInteger DecimalLimit = BigInteger.One << 96;

    private Total[]?[] _byScale = [];

    public int Capacity { get; private set; }

    public ScanRequest? Request { get; set; }

    public bool IsEmpty => _byScale.Length == 0;

    public void Grow(int capacity)
    {
        Capacity = capacity;
        foreach (ref Total[]? totals in _byScale.AsSpan())
        {
            if (totals is not null)
            {
                totals = LargeArrays.Resize(totals, capacity, Request);
            }
        }
    }

    /// <summary>Each group's total of the values that have this many decimal places.</summary>
    public Total[] At(int scale)
    {
        if (scale >= _byScale.Length)
        {
            Array.Resize(ref _byScale, scale + 1);
        }

        return _byScale[scale] ??= LargeArrays.Resize<Total>([], Capacity, Request);
    }

    public void Merge(ExactTotals other, ReadOnlySpan<int> map)
    {
        for (int scale = 0; scale < other._byScale.Length; scale++)
        {
            for (int group = 0; other._byScale[scale] is { } totals && group < map.Length; group++)
            {
                LargeArrays.Check(group, Request);
                At(scale)[map[group]].Add(totals[group].Units, totals[group].Count);
            }
        }
    }

    /// <summary>Writes a count, a scale and a zigzagged total for each scale that has values, and then a count of zero.</summary>
    public void Write(ByteWriter writer, int group)
    {
        for (int scale = 0; scale < _byScale.Length; scale++)
        {
            if (_byScale[scale]?[group] is { Count: > 0 } total)
            {
                writer.WriteCount(total.Count);
                writer.WriteCount(scale);
                writer.WriteWide((UInt128)((total.Units << 1) ^ (total.Units >> 127)));
            }
        }

        writer.WriteCount(0);
    }

    public void Merge(ByteReader state, int group)
    {
        for (long count; (count = state.ReadLong()) > 0;)
        {
            (int scale, UInt128 zigzag) = (state.ReadInt(DecimalType.MaxScale), state.ReadWide());
            At(scale)[group].Add((Int128)(zigzag >> 1) ^ -(Int128)(zigzag & 1), count);
        }
    }

    public long Count(int group)
    {
        long count = 0;
        foreach (Total[]? totals in _byScale)
        {
            count += totals?[group].Count ?? 0;
        }

        return count;
    }

    public Int128 Integer(int group) => At(0)[group].Units;

    /// <summary>The sum at the largest scale among its values, as adding decimals gives, or at the largest that fits.</summary>
    public decimal Decimal(int group)
    {
        int largest = 0, scales = 0;
        for (int scale = 0; scale < _byScale.Length; scale++)
        {
            (largest, scales) = _byScale[scale]?[group].Count > 0 ? (scale, scales + 1) : (largest, scales);
        }

        Int128 units = At(largest)[group].Units;
        return scales <= 1 && Int128.Abs(units) >> 96 == 0 ? DecimalType.FromUnits((UInt128)Int128.Abs(units), units < 0, largest) : Round(group, largest);
    }

    private decimal Round(int group, int largest)
    {
        BigInteger units = 0;
        for (int scale = 0; scale <= largest; scale++)
        {
            units = (units * 10) + (_byScale[scale]?[group].Units ?? 0);
        }

        BigInteger divisor = 1;
        for (int scale = largest; scale >= 0; scale--, divisor *= 10)
        {
            (BigInteger kept, BigInteger dropped) = BigInteger.DivRem(BigInteger.Abs(units), divisor);
            kept += 2 * dropped > divisor || (2 * dropped == divisor && !kept.IsEven) ? 1 : 0;
            if (kept < DecimalLimit)
            {
                return DecimalType.FromUnits((UInt128)kept, units.Sign < 0, scale);
            }
        }

        throw new OverflowException("The sum is too large or too small for a Decimal.");
    }

    /// <summary>The units are kept in halves, since an <see cref="Int128"/> would pad each group to 32 bytes.</summary>
    public struct Total
    {
        private ulong _low;
        private long _high;

        public long Count { get; private set; }

        public readonly Int128 Units => new((ulong)_high, _low);

        public void Add(Int128 units, long count)
        {
            units += Units;
            (_low, _high) = ((ulong)units, (long)(units >> 64));
            Count += count;
        }
    }
}
