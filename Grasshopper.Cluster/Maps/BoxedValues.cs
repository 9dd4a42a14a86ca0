using Grasshopper.Linq.Format;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Cluster.Maps;

/// <summary>Compares, writes and reads single values of a column, whose type is known only at run time.</summary>
internal abstract class BoxedValues
{
    public static BoxedValues Of(Column column) => column.Type.Accept(new Factory());

    /// <summary>In the column's order, with null first.</summary>
    public abstract int Compare(object? left, object? right);

    /// <summary>Tells of each index whether the value there is at or above a bound.</summary>
    public abstract Func<int, bool> IsAtLeast(Array values, object bound);

    public abstract void Write(ByteWriter writer, object? value);

    public abstract object? Read(ByteReader reader);

    private sealed class Factory : IColumnTypeVisitor<BoxedValues>
    {
        public BoxedValues Visit<T>(ColumnType<T> type) => new Typed<T>(type);
    }

    private sealed class Typed<T>(ColumnType<T> type) : BoxedValues
    {
        public override int Compare(object? left, object? right) => type.Compare((T?)left, (T?)right);

        public override Func<int, bool> IsAtLeast(Array values, object bound)
        {
            (var typed, var least) = ((T[])values, (T)bound);
            return index => type.Compare(typed[index], least) >= 0;
        }

        public override void Write(ByteWriter writer, object? value) => type.Write(writer, (T)value!);

        public override object? Read(ByteReader reader) => type.Read(reader);
    }
}
