namespace Grasshopper.Linq.Schema;

/// <summary>One stored member of the row type. <paramref name="Index"/> is its place among the cube's columns.</summary>
internal sealed record Column(int Index, string Name, ColumnType Type, bool IsDimension);
