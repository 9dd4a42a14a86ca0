using System.Runtime.CompilerServices;
using Grasshopper.Linq;
using Grasshopper.Linq.Format;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Cluster.Maps;

/// <summary>Sends the rows whose value is at or above <paramref name="Value"/> to one side, and all others, nulls too, to the other.</summary>
internal sealed record Cut(Column Column, object Value, RegionMap Below, RegionMap Above)
{
    public Filter.Term Test(bool isAbove) => new(Column, new ValueTest.Range(Value, true, null, false), IsNegated: !isAbove);
}

/// <summary>
/// A tree of cuts on values, whose leaves are the regions, so every possible row has exactly one. A region's part of the space
/// never changes: when it splits, it becomes an inner node and keeps its id.
/// </summary>
/// <param name="Id">Empty for an inner node that never was a region.</param>
/// <param name="Cut">Null for a region.</param>
internal sealed record RegionMap(string Id, Cut? Cut = null)
{
    /// <summary>Every node, with the lower side of each cut first.</summary>
    public IEnumerable<RegionMap> Nodes
    {
        get
        {
            for (Stack<RegionMap> left = new([this]); left.TryPop(out RegionMap? node);)
            {
                yield return node;
                if (node.Cut is { } cut)
                {
                    left.Push(cut.Above);
                    left.Push(cut.Below);
                }
            }
        }
    }

    public IEnumerable<string> Regions => Nodes.Where(node => node.Cut is null).Select(node => node.Id);

    /// <exception cref="CubeSchemaException">The row type has lost or retyped a column that is cut.</exception>
    public static RegionMap Read(ByteReader reader, Column[] schema)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        (string id, bool isCut) = (reader.ReadString(), reader.ReadFlag());
        reader.Require(RegionId.IsValid(id) || (isCut && id.Length == 0), "a region's id is not valid");
        if (!isCut)
        {
            return new(id);
        }

        (string name, string type) = (reader.ReadString(), reader.ReadString());
        Column column = Array.Find(schema, column => column.Name == name && column.Type.Name == type) ?? throw new CubeSchemaException(
            $"The cube's regions are cut on the member '{name}' ({type}), which the row type does not have. Add it back. Nothing was changed.");
        object? value = BoxedValues.Of(column).Read(reader);
        reader.Require(value is not null, "a cut has no value");
        return new(id, new(column, value, Read(reader, schema), Read(reader, schema)));
    }

    public void Write(ByteWriter writer)
    {
        foreach (RegionMap node in Nodes)
        {
            writer.WriteString(node.Id);
            writer.WriteFlag(node.Cut is not null);
            if (node.Cut is { Column: var column } cut)
            {
                writer.WriteString(column.Name);
                writer.WriteString(column.Type.Name);
                BoxedValues.Of(column).Write(writer, cut.Value);
            }
        }
    }

    public RegionMap? Find(string id) => Nodes.FirstOrDefault(node => node.Id == id);

    /// <summary>The map with a tree in place of the region that has its id, if that is still a region.</summary>
    public RegionMap With(RegionMap split) =>
        Cut is null ? (Id == split.Id ? split : this) : this with { Cut = Cut with { Below = Cut.Below.With(split), Above = Cut.Above.With(split) } };

    /// <summary>The tests that a row must pass to get from here to a node, or null if there is no such node.</summary>
    public List<Filter.Term>? PathTo(string id) =>
        Id == id ? []
        : Cut?.Below.PathTo(id) is { } below ? [Cut.Test(isAbove: false), .. below]
        : Cut?.Above.PathTo(id) is { } above ? [Cut.Test(isAbove: true), .. above]
        : null;

    /// <summary>The regions that may have a row that the filter admits.</summary>
    public List<string> Select(Filter filter)
    {
        List<string> regions = [];
        Select(filter, Box.Everything, regions);
        return regions;
    }

    /// <summary>Deals some rows of a batch to their regions, keeping their order.</summary>
    public IEnumerable<(string Region, int[] Rows)> Route(RowBatch batch, int[] rows)
    {
        if (rows.Length == 0 || Cut is null)
        {
            return rows.Length == 0 ? [] : [(Id, rows)];
        }

        ILookup<bool, int> sides = rows.ToLookup(BoxedValues.Of(Cut.Column).IsAtLeast(batch.Values[Cut.Column.Index], Cut.Value));
        return [.. Cut.Below.Route(batch, [.. sides[false]]), .. Cut.Above.Route(batch, [.. sides[true]])];
    }

    private void Select(Filter filter, Box box, List<string> regions)
    {
        if (!box.MayMeet(filter))
        {
            return;
        }

        if (Cut is null)
        {
            regions.Add(Id);
            return;
        }

        Cut.Below.Select(filter, box.Below(Cut), regions);
        Cut.Above.Select(filter, box.Above(Cut), regions);
    }
}
