using Grasshopper.Linq.Format;

namespace Grasshopper.Linq.Schema;

/// <summary>Adds null, below every value, to a value type.</summary>
internal sealed class NullableType<T>(ColumnType<T> inner) : ColumnType<T?>(inner.Name + "?")
    where T : struct
{
    public override bool Equals(T? x, T? y) => x is { } left && y is { } right ? inner.Equals(left, right) : x is null && y is null;

    public override void Write(ByteWriter writer, T? value)
    {
        writer.WriteFlag(value is not null);
        if (value is { } present)
        {
            inner.Write(writer, present);
        }
    }

    public override T? Read(ByteReader reader) => reader.ReadFlag() ? inner.Read(reader) : null;

    public override bool TryNumber(ReadOnlySpan<T?> values, Span<ulong> numbers, out int form)
    {
        // Nulls borrow another value, so that they do not disturb the form.
        T filler = default;
        foreach (T? value in values)
        {
            if (value is { } present)
            {
                filler = present;
                break;
            }
        }

        var filled = new T[values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            filled[i] = values[i] ?? filler;
        }

        return inner.TryNumber(filled, numbers, out form);
    }

    public override T? FromNumber(ulong number, int form) => inner.FromNumber(number, form);

    public override bool IsValid(ulong number, int form) => inner.IsValid(number, form);

    public override int? ScaleOf(int form) => inner.ScaleOf(form);

    public override Int128 ToUnits(T? value, out int scale) => inner.ToUnits(value.GetValueOrDefault(), out scale);
}
