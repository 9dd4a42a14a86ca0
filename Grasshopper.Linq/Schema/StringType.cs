using Grasshopper.Linq.Format;

namespace Grasshopper.Linq.Schema;

/// <summary>Strings are ordered ordinally, so that stored data means the same under every culture.</summary>
internal sealed class StringType() : ColumnType<string?>("string")
{
    public static long BytesOf(string? value) => value is null ? 0 : 24 + (2L * value.Length);

    public override int Compare(string? x, string? y) => string.CompareOrdinal(x, y);

    public override bool Equals(string? x, string? y) => x == y;

    public override long HeapBytes(string? value) => BytesOf(value);

    public override void Write(ByteWriter writer, string? value)
    {
        writer.WriteFlag(value is not null);
        if (value is not null)
        {
            writer.WriteString(value);
        }
    }

    public override string? Read(ByteReader reader) => reader.ReadFlag() ? reader.ReadString() : null;
}
