using Grasshopper.Linq.Format;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Linq.Segments;

/// <summary>Codes that count steps from the least value, and so need no dictionary.</summary>
internal sealed class OffsetBook<T>(ColumnType<T> type, ulong maxCode, bool hasNull, bool isDense, int form, ulong origin, ulong step)
    : CodeBook<T>(type, maxCode, hasNull)
{
    public override bool IsDense => isDense;

    public override UnitScale? Units { get; } =
        type.ScaleOf(form) is { } scale ? new UnitScale((Int128)Numbers.ToSigned(origin) - (hasNull ? step : 0), step, scale) : null;

    public static OffsetBook<T> Read(ByteReader reader, ColumnType<T> type)
    {
        (ulong maxCode, bool hasNull, bool isDense) = (reader.ReadNumber(), reader.ReadFlag(), reader.ReadFlag());
        (int form, ulong origin, ulong step) = (reader.ReadInt(int.MaxValue), reader.ReadNumber(), reader.ReadNumber());
        UInt128 last = origin + ((UInt128)step * (maxCode - (hasNull ? 1UL : 0)));
        reader.Require(
            maxCode <= CodeLimit && step > 0 && (!hasNull || (default(T) is null && maxCode > 0))
                && last <= ulong.MaxValue && type.IsValid(origin, form) && type.IsValid((ulong)last, form),
            "a column's codes lie outside its type");
        return new(type, maxCode, hasNull, isDense, form, origin, step);
    }

    public override T ValueOf(ulong code) => code < FirstValue ? default! : Type.FromNumber(origin + (step * (code - FirstValue)), form);

    public override void Decode(ReadOnlySpan<ulong> codes, Array values, int start)
    {
        Span<T> target = ((T[])values).AsSpan(start, codes.Length);
        if (HasNull)
        {
            for (int i = 0; i < codes.Length; i++)
            {
                target[i] = ValueOf(codes[i]);
            }

            return;
        }

        Span<ulong> numbers = stackalloc ulong[64];
        for (int done = 0; done < codes.Length; done += numbers.Length)
        {
            int count = Math.Min(numbers.Length, codes.Length - done);
            for (int i = 0; i < count; i++)
            {
                numbers[i] = origin + (step * codes[done + i]);
            }

            Type.FromNumbers(numbers[..count], form, target[done..]);
        }
    }

    public override void Write(ByteWriter writer)
    {
        writer.WriteFlag(false);
        writer.WriteNumber(MaxCode);
        writer.WriteFlag(HasNull);
        writer.WriteFlag(isDense);
        writer.WriteCount(form);
        writer.WriteNumber(origin);
        writer.WriteNumber(step);
    }
}
