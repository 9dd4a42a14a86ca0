using Grasshopper.Linq.Format;
using Grasshopper.Linq.Keys;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Linq.Segments;

/// <summary>How one segment makes keys from codes. Its dimensions are numbered in falling order of cardinality.</summary>
internal sealed class SegmentKey(int[] columns, Axis[] axes, KeyLayout layout, CubeLayout source, int[] parents, Part<RankTable>?[] tables)
{
    /// <summary>The column of each dimension.</summary>
    public int[] Columns { get; } = columns;

    public Axis[] Axes { get; } = axes;

    public KeyLayout Layout { get; } = layout;

    /// <summary>The layout that was in force when the segment was made.</summary>
    public CubeLayout Source { get; } = source;

    /// <summary>The dimension that each was declared to lie within, or -1.</summary>
    public int[] Parents { get; } = parents;

    public bool HasRanks { get; } = Array.Exists(tables, table => table is not null);

    /// <param name="reader">The segment's footer.</param>
    /// <param name="stored">The index and the code book of each column, in the order in which they were written.</param>
    /// <param name="file">The segment's file.</param>
    public static SegmentKey Read(ByteReader reader, IReadOnlyList<(int Index, CodeBook Book)> stored, SegmentFile file)
    {
        int[] columns = new int[reader.ReadInt(stored.Count)], parents = new int[columns.Length];
        var books = new CodeBook[columns.Length];
        for (int i = 0; i < columns.Length; i++)
        {
            (columns[i], books[i]) = stored[reader.ReadInt(stored.Count - 1)];
            parents[i] = reader.ReadInt(columns.Length) - 1;
        }

        var axes = new Axis[columns.Length];
        var tables = new Part<RankTable>?[columns.Length];
        for (int i = 0; i < columns.Length; i++)
        {
            for (int above = parents[i], levels = 1; above >= 0; above = parents[above])
            {
                reader.Require(++levels <= columns.Length, "a hierarchy has a cycle");
            }

            bool isRanked = reader.ReadFlag();
            axes[i] = isRanked ? Axis.Plain(reader.ReadInt(int.Log2(RankTable.MaxPairs))) : Axis.Read(reader, books[i].MaxCode);
            if (isRanked)
            {
                reader.Require(parents[i] >= 0 && Math.Max(books[i].MaxCode, books[parents[i]].MaxCode) < RankTable.MaxPairs, "a hierarchy does not fit its columns");
                tables[i] = new(file, RecordAddress.Read(reader), RankTable.Reader(axes[i].Width, books[i].MaxCode, books[parents[i]].MaxCode));
            }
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
        return new(columns, axes, layout, CubeLayout.Read(reader), parents, tables);
    }

    /// <summary>Whether the key was made for these dimensions, their hierarchies and this layout.</summary>
    public bool Follows(Column[] schema, CubeLayout layout) => Source.Equals(layout) && Columns
        .Select((column, i) => (column, Parents[i] < 0 ? -1 : Columns[Parents[i]]))
        .Order()
        .SequenceEqual(schema.Where(column => column.IsDimension).Select(column => (column.Index, column.Parent)));

    /// <summary>Null unless the dimension's coordinate is its rank within its parent. Its axis then takes ranks, not codes.</summary>
    public RankTable? RanksOf(int dimension) => tables[dimension]?.Content;

    /// <summary>A code's part of the key, or a rank's.</summary>
    public UInt128 PatternOf(int dimension, ulong code) => Layout.PatternOf(dimension, Axes[dimension].CoordinateOf(code));

    public void Write(ByteWriter writer)
    {
        writer.WriteCount(Columns.Length);
        for (int i = 0; i < Columns.Length; i++)
        {
            writer.WriteCount(Columns[i]);
            writer.WriteCount(Parents[i] + 1);
        }

        for (int i = 0; i < Columns.Length; i++)
        {
            writer.WriteFlag(tables[i] is not null);
            if (tables[i] is { } table)
            {
                writer.WriteCount(Axes[i].Width);
                table.Address.Write(writer);
            }
            else
            {
                Axes[i].Write(writer);
            }
        }

        writer.WriteCount(Layout.Length);
        foreach (int owner in Layout.Owners)
        {
            writer.WriteCount(owner);
        }

        Source.Write(writer);
    }
}
