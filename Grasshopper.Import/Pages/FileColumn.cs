using Parquet.Meta;
using Physical = Parquet.Meta.Type;

namespace Grasshopper.Import.Pages;

/// <summary>A column at the top of a file's schema.</summary>
/// <param name="Element">Its SchemaElement.</param>
/// <param name="FirstChunk">Its place among the chunks of a row group.</param>
internal sealed record FileColumn(ThriftStruct Element, int FirstChunk)
{
    public string Name => System.Text.Encoding.UTF8.GetString(Element.Get<byte[]>(4));

    public int Children => Element.Get(5, 0);

    /// <summary>Whether it has one value for each row, and so is no list, map or struct.</summary>
    public bool IsFlat => Children == 0 && Repetition is FieldRepetitionType.REQUIRED or FieldRepetitionType.OPTIONAL;

    public ColumnStorage Storage => new((Physical)Element.Get<int>(1), Element.Get(2, 0), Repetition == FieldRepetitionType.OPTIONAL);

    private FieldRepetitionType Repetition => (FieldRepetitionType)Element.Get(3, (int)FieldRepetitionType.OPTIONAL);
}

/// <summary>How the values of a flat column are stored.</summary>
/// <param name="Type">The physical type.</param>
/// <param name="Length">The bytes in a value of fixed length.</param>
/// <param name="IsOptional">Whether each row has a level, which is 0 for null.</param>
internal sealed record ColumnStorage(Physical Type, int Length, bool IsOptional);
