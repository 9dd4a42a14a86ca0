using Grasshopper.Import.Pages;
using Parquet.Meta;

namespace Grasshopper.Import.Columnar;

internal enum Meaning
{
    Plain,
    Unsigned,
    Decimal,
    Date,
    Time,
    Timestamp,
    Interval,
    Uuid,
    Half,
}

/// <summary>What a column's physical values mean, from its logical type or, in older files, its converted type.</summary>
/// <param name="Meaning">The kind of value.</param>
/// <param name="Scale">The digits after the point: of a decimal, or of the seconds of a time.</param>
/// <param name="IsUtc">Whether a timestamp is an instant, and not the reading of some clock.</param>
internal sealed record Annotation(Meaning Meaning, int Scale = 0, bool IsUtc = false)
{
    /// <param name="element">A SchemaElement.</param>
    public static Annotation Of(ThriftStruct element) =>
        OfLogicalType(element.Get(10, new ThriftStruct())) ?? Of((ConvertedType)element.Get(6, -1), element.Get(7, 0));

    // A union, whose one field says which type it is.
    private static Annotation? OfLogicalType(ThriftStruct type) => type.Fields switch
    {
        [(5, ThriftStruct number)] => new(Meaning.Decimal, number.Get<int>(1)),
        [(6, _)] => new(Meaning.Date),
        [(7, ThriftStruct time)] => new(Meaning.Time, ScaleOf(time)),
        [(8, ThriftStruct stamp)] => new(Meaning.Timestamp, ScaleOf(stamp), IsUtc: stamp.Get<bool>(1)),
        [(10, ThriftStruct integer)] => new(integer.Get<bool>(2) ? Meaning.Plain : Meaning.Unsigned),
        [(14, _)] => new(Meaning.Uuid),
        [(15, _)] => new(Meaning.Half),
        _ => null,
    };

    private static Annotation Of(ConvertedType type, int scale) => type switch
    {
        ConvertedType.UINT_8 or ConvertedType.UINT_16 or ConvertedType.UINT_32 or ConvertedType.UINT_64 => new(Meaning.Unsigned),
        ConvertedType.DECIMAL => new(Meaning.Decimal, scale),
        ConvertedType.DATE => new(Meaning.Date),
        ConvertedType.TIME_MILLIS => new(Meaning.Time, 3),
        ConvertedType.TIME_MICROS => new(Meaning.Time, 6),
        ConvertedType.TIMESTAMP_MILLIS => new(Meaning.Timestamp, 3, IsUtc: true),
        ConvertedType.TIMESTAMP_MICROS => new(Meaning.Timestamp, 6, IsUtc: true),
        ConvertedType.INTERVAL => new(Meaning.Interval),
        _ => new(Meaning.Plain),
    };

    // The unit is a union of milliseconds, microseconds and nanoseconds.
    private static int ScaleOf(ThriftStruct time) =>
        time.Get<ThriftStruct>(2).Fields is [( >= 1 and <= 3 and var unit, _)] ? 3 * unit : throw new InvalidDataException("A time has no known unit");
}
