namespace Grasshopper.Import.Pages;

/// <summary>Writes as much of Thrift's compact protocol as an <see cref="Excerpt"/> needs: lists have 1 to 14 items, and none is a bool.</summary>
internal static class ThriftWriter
{
    public static void Write(this BinaryWriter writer, ThriftStruct value)
    {
        foreach ((int id, object? field) in value.Fields.Where(field => field.Value is not null))
        {
            writer.Write((byte)TypeOf(field!));
            writer.WriteValue(id);
            writer.WriteValue(field!);
        }

        writer.Write((byte)ThriftType.Stop);
    }

    private static void WriteValue(this BinaryWriter writer, object value)
    {
        switch (value)
        {
            case int number:
                writer.Write7BitEncodedInt((number << 1) ^ (number >> 31));
                break;
            case long number:
                writer.Write7BitEncodedInt64((number << 1) ^ (number >> 63));
                break;
            case byte[] bytes:
                writer.Write7BitEncodedInt(bytes.Length);
                writer.Write(bytes);
                break;
            case object[] items:
                writer.Write((byte)((items.Length << 4) | (int)TypeOf(items[0])));
                Array.ForEach(items, writer.WriteValue);
                break;
            case ThriftStruct inner:
                writer.Write(inner);
                break;
            default:
                // A bool is all in its type.
                break;
        }
    }

    private static ThriftType TypeOf(object value) => value switch
    {
        bool flag => flag ? ThriftType.True : ThriftType.False,
        int => ThriftType.I32,
        long => ThriftType.I64,
        byte[] => ThriftType.Binary,
        object[] => ThriftType.List,
        _ => ThriftType.Struct,
    };
}
