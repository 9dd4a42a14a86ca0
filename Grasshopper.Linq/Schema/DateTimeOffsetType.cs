using Grasshopper.Linq.Format;

namespace Grasshopper.Linq.Schema;

/// <summary>Instants are numbered by their UTC ticks when all share one offset, which is then the form.</summary>
internal sealed class DateTimeOffsetType() : ColumnType<DateTimeOffset>("DateTimeOffset")
{
    private const int MaxOffsetMinutes = 14 * 60;

    public override bool Equals(DateTimeOffset x, DateTimeOffset y) => x.EqualsExact(y);

    public override void Write(ByteWriter writer, DateTimeOffset value)
    {
        writer.WriteCount(value.UtcTicks);
        writer.WriteCount(FormOf(value));
    }

    public override DateTimeOffset Read(ByteReader reader)
    {
        ulong number = reader.ReadNumber();
        int form = reader.ReadInt(int.MaxValue);
        reader.Require(IsValid(number, form), "a value is outside its type");
        return FromNumber(number, form);
    }

    public override bool TryNumber(ReadOnlySpan<DateTimeOffset> values, Span<ulong> numbers, out int form)
    {
        form = values.IsEmpty ? 0 : FormOf(values[0]);
        for (int i = 0; i < values.Length; i++)
        {
            if (FormOf(values[i]) != form)
            {
                return false;
            }

            numbers[i] = (ulong)values[i].UtcTicks;
        }

        return true;
    }

    public override DateTimeOffset FromNumber(ulong number, int form) => new((long)number + OffsetOf(form).Ticks, OffsetOf(form));

    public override bool IsValid(ulong number, int form)
    {
        ulong maxTicks = (ulong)DateTime.MaxValue.Ticks;
        return form <= 2 * MaxOffsetMinutes && number <= maxTicks && number + (ulong)OffsetOf(form).Ticks <= maxTicks;
    }

    private static int FormOf(DateTimeOffset value) => value.TotalOffsetMinutes + MaxOffsetMinutes;

    private static TimeSpan OffsetOf(int form) => TimeSpan.FromMinutes(form - MaxOffsetMinutes);
}
