using Grasshopper.Linq.Format;
using Grasshopper.Linq.Keys;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Linq.Segments;

/// <summary>How one segment makes keys from codes. Its dimensions are numbered in falling order of cardinality.</summary>
internal sealed class SegmentKey(int[] columns, Axis[] axes, KeyLayout layout, CubeLayout source)
{
    /// <summary>The column of each dimension.</summary>
    public int[] Columns { get; } = columns;

    public Axis[] Axes { get; } = axes;

    public KeyLayout Layout { get; } = layout;

    /// <summary>The layout that was in force when the segment was made.</summary>
    public CubeLayout Source { get; } = source;

    /// <param name="reader">The segment's footer.</param>
    /// <param name="stored">The index and the code book of each column, in the order in which they were written.</param>
    public static SegmentKey Read(ByteReader reader, IReadOnlyList<(int Index, CodeBook Book)> stored)
    {
        int[] columns = new int[reader.ReadInt(stored.Count)];
        var axes = new Axis[columns.Length];
        for (int i = 0; i < columns.Length; i++)
        {
            (columns[i], CodeBook book) = stored[reader.ReadInt(stored.Count - 1)];
            axes[i] = Axis.Read(reader, book.MaxCode);
        }

        int[] owners = new int[reader.ReadInt(KeyBits.Width)];
        for (int bit = 0; bit < owners.Length; bit++)
        {
            owners[bit] = reader.ReadInt(columns.Length - 1);
        }

        KeyLayout layout = new([.. axes.Select(axis => axis.Width)], owners);
        reader.Require(
            columns.Distinct().Count() == columns.Length && Enumerable.Range(0, axes.Length).All(i => layout.DroppedBits(i) >= 0),
            "the key's layout does not fit its dimensions");
        return new(columns, axes, layout, CubeLayout.Read(reader));
    }

    /// <summary>Whether the key was made for these dimensions and this layout.</summary>
    public bool Follows(Column[] schema, CubeLayout layout) =>
        Source.Equals(layout) && Columns.Order().SequenceEqual(schema.Where(column => column.IsDimension).Select(column => column.Index));

    /// <summary>A code's part of the key.</summary>
    public UInt128 PatternOf(int dimension, ulong code) => Layout.PatternOf(dimension, Axes[dimension].CoordinateOf(code));

    public void Write(ByteWriter writer)
    {
        writer.WriteCount(Columns.Length);
        for (int i = 0; i < Columns.Length; i++)
        {
            writer.WriteCount(Columns[i]);
            Axes[i].Write(writer);
        }

        writer.WriteCount(Layout.Length);
        foreach (int owner in Layout.Owners)
        {
            writer.WriteCount(owner);
        }

        Source.Write(writer);
    }
}
