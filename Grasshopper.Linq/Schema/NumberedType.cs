using Grasshopper.Linq.Format;

namespace Grasshopper.Linq.Schema;

/// <summary>A type whose every value has a 64-bit number.</summary>
internal sealed class NumberedType<T, TNumbering>(string name) : ColumnType<T>(name)
    where T : struct
    where TNumbering : struct, INumbering<T>
{
    public override bool Equals(T x, T y) => TNumbering.ToNumber(x) == TNumbering.ToNumber(y);

    // Zigzag around the number of the type's zero, so that small values are short.
    public override void Write(ByteWriter writer, T value)
    {
        long distance = (long)(TNumbering.ToNumber(value) - TNumbering.ToNumber(default));
        writer.WriteNumber((ulong)((distance << 1) ^ (distance >> 63)));
    }

    public override T Read(ByteReader reader)
    {
        ulong zigzag = reader.ReadNumber();
        ulong number = ((zigzag >> 1) ^ (0 - (zigzag & 1))) + TNumbering.ToNumber(default);
        reader.Require(IsValid(number, 0), "a value is outside its type");
        return TNumbering.FromNumber(number);
    }

    public override bool TryNumber(ReadOnlySpan<T> values, Span<ulong> numbers, out int form)
    {
        for (int i = 0; i < values.Length; i++)
        {
            numbers[i] = TNumbering.ToNumber(values[i]);
        }

        form = 0;
        return true;
    }

    public override T FromNumber(ulong number, int form) => TNumbering.FromNumber(number);

    public override void FromNumbers(ReadOnlySpan<ulong> numbers, int form, Span<T> values)
    {
        for (int i = 0; i < numbers.Length; i++)
        {
            values[i] = TNumbering.FromNumber(numbers[i]);
        }
    }

    public override bool IsValid(ulong number, int form) => form == 0 && number >= TNumbering.Min && number <= TNumbering.Max;

    public override int? ScaleOf(int form) => Type.GetTypeCode(typeof(T)) is >= TypeCode.Char and <= TypeCode.Int64 ? 0 : null;

    public override Int128 ToUnits(T value, out int scale)
    {
        scale = 0;
        return (Int128)TNumbering.ToNumber(value) - TNumbering.ToNumber(default);
    }
}
