namespace Grasshopper.Linq.Schema;

/// <summary>One stored member of the row type. <paramref name="Index"/> is its place among the cube's columns.</summary>
internal sealed record Column(int Index, string Name, ColumnType Type, bool IsDimension)
{
    /// <summary>The index of the dimension that this one lies within, or -1.</summary>
    public int Parent { get; init; } = -1;
}
