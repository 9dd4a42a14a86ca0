using Grasshopper.Linq.Format;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Cluster.Wire;

/// <summary>The fields that several messages have. A column is sent as its index, and a list as its length and its items.</summary>
internal static class Fields
{
    public static void WriteList<T>(this ByteWriter writer, IReadOnlyCollection<T> items, Action<T> write)
    {
        writer.WriteCount(items.Count);
        foreach (T item in items)
        {
            write(item);
        }
    }

    public static T[] ReadList<T>(this ByteReader reader, Func<T> read)
    {
        var items = new T[reader.ReadCount()];
        for (int i = 0; i < items.Length; i++)
        {
            items[i] = read();
        }

        return items;
    }

    public static void WriteColumn(this ByteWriter writer, Column column) => writer.WriteCount(column.Index);

    public static Column ReadColumn(this ByteReader reader, Column[] schema) => schema[reader.ReadInt(schema.Length - 1)];

    public static void WriteColumns(this ByteWriter writer, Column[] columns) => writer.WriteList(columns, writer.WriteColumn);

    public static Column[] ReadColumns(this ByteReader reader, Column[] schema) => reader.ReadList(() => reader.ReadColumn(schema));

    public static void WriteValues(this ByteWriter writer, Column column, Array values)
    {
        writer.WriteCount(values.Length);
        column.Type.WriteAll(writer, values, values.Length);
    }

    public static Array ReadValues(this ByteReader reader, Column column)
    {
        Array values = column.Type.NewArray(reader.ReadCount());
        column.Type.ReadAll(reader, values, 0, values.Length);
        return values;
    }

    /// <summary>Writes whether there is a value, and then the value.</summary>
    public static void WriteOptional<T>(this ByteWriter writer, T? value, Action<T> write)
        where T : class
    {
        writer.WriteFlag(value is not null);
        if (value is not null)
        {
            write(value);
        }
    }
}
