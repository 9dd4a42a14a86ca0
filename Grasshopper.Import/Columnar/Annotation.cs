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
    /// <summary>Reads a column's annotation, and takes it off the column.</summary>
    public static Annotation Strip(SchemaElement element)
    {
        Annotation annotation = Of(element.LogicalType) ?? Of(element.ConvertedType, element.Scale ?? 0);
        (element.LogicalType, element.ConvertedType) = (null, null);
        return annotation;
    }

    private static Annotation? Of(LogicalType? type) => type switch
    {
        { INTEGER: { } integer } => new(integer.IsSigned ? Meaning.Plain : Meaning.Unsigned),
        { DECIMAL: { } number } => new(Meaning.Decimal, number.Scale),
        { DATE: not null } => new(Meaning.Date),
        { TIME: { } time } => new(Meaning.Time, ScaleOf(time.Unit)),
        { TIMESTAMP: { } stamp } => new(Meaning.Timestamp, ScaleOf(stamp.Unit), stamp.IsAdjustedToUTC),
        { UUID: not null } => new(Meaning.Uuid),
        { FLOAT16: not null } => new(Meaning.Half),
        _ => null,
    };

    private static Annotation Of(ConvertedType? type, int scale) => type switch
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

    private static int ScaleOf(TimeUnit unit) => unit switch
    {
        { MILLIS: not null } => 3,
        { MICROS: not null } => 6,
        { NANOS: not null } => 9,
        _ => throw new InvalidDataException("A time has no known unit"),
    };
}
