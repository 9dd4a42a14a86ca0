using Grasshopper.Import.Pages;
using Grasshopper.Import.Rows;
using Bytes = System.ReadOnlyMemory<byte>;
using Physical = Parquet.Meta.Type;

namespace Grasshopper.Import.Columnar;

/// <summary>Chooses how a column is decoded, by its physical type and its annotation.</summary>
internal static class ParquetColumns
{
    public static ParquetColumn Create(FileColumn column, IEnumerable<Excerpt> excerpts, Member member, ImportOptions options)
    {
        var annotation = Annotation.Of(column.Element);
        Decoders decoders = new(annotation, options.AllowRounding || Generics.IsFloat(member.ValueType));
        return (column.Storage.Type, annotation.Meaning) switch
        {
            (Physical.BOOLEAN, Meaning.Plain) => Column((bool raw) => raw),
            (Physical.INT32, Meaning.Plain) => Column((int raw) => raw),
            (Physical.INT64, Meaning.Plain) => Column((long raw) => raw),
            (Physical.INT32, Meaning.Unsigned) => Column((int raw) => (uint)raw),
            (Physical.INT64, Meaning.Unsigned) => Column((long raw) => (ulong)raw),
            (Physical.FLOAT, Meaning.Plain) => Column((float raw) => raw),
            (Physical.DOUBLE, Meaning.Plain) => Column((double raw) => raw),
            (Physical.INT32, Meaning.Decimal) => Column((int raw) => decoders.Decimal(raw)),
            (Physical.INT64, Meaning.Decimal) => Column((long raw) => decoders.Decimal(raw)),
            (Physical.INT32, Meaning.Date) => Column<int, DateOnly>(Decoders.Date),
            (Physical.INT32, Meaning.Time) => Column((int raw) => decoders.Time(raw)),
            (Physical.INT64, Meaning.Time) => Column<long, TimeSpan>(decoders.Time),
            (Physical.INT64, Meaning.Timestamp) => Column<long, DateTime>(decoders.Timestamp),
            (Physical.INT96, _) => Column<Bytes, DateTime>(decoders.Int96),
            (Physical.BYTE_ARRAY or Physical.FIXED_LEN_BYTE_ARRAY, Meaning.Plain) => Column<Bytes, string>(decoders.Text),
            (Physical.BYTE_ARRAY or Physical.FIXED_LEN_BYTE_ARRAY, Meaning.Decimal) => Column((Bytes raw) => decoders.Decimal(raw.Span)),
            (Physical.FIXED_LEN_BYTE_ARRAY, Meaning.Uuid) when Has(16) => Column((Bytes raw) => new Guid(raw.Span, bigEndian: true)),
            (Physical.FIXED_LEN_BYTE_ARRAY, Meaning.Interval) when Has(12) => Column<Bytes, TimeSpan>(Decoders.Interval),
            (Physical.FIXED_LEN_BYTE_ARRAY, Meaning.Half) when Has(2) => Column<Bytes, float>(Decoders.Half),
            var (type, meaning) => throw new InvalidDataException($"The column {Place.Quote(column.Name)} stores {meaning} as {type}"),
        };

        bool Has(int length) => column.Storage.Length == length;

        ParquetColumn Column<TRaw, TValue>(Func<TRaw, TValue> decode)
            where TRaw : struct => (ParquetColumn)Activator.CreateInstance(
                typeof(ParquetColumn<,,>).MakeGenericType(typeof(TRaw), typeof(TValue), member.Type),
                column, excerpts, member, decode, Conversions.Find(typeof(TValue), member.Type, options.AllowRounding))!;
    }
}
