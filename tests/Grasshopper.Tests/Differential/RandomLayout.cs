using Grasshopper.Linq.Schema;

namespace Grasshopper.Tests.Differential;

internal static class RandomLayout
{
    /// <summary>A layout of any kind over some of a row type's dimensions, or none.</summary>
    public static CubeLayout Choose(Type rowType, Random random)
    {
        string[] names = [.. RowSchema.Of(rowType).Columns.Where(column => column.IsDimension).Select(column => column.Name)];
        random.Shuffle(names);
        names = names[random.Next(names.Length)..];
        return random.Next(5) switch
        {
            0 => CubeLayout.Odometer(names),
            1 => CubeLayout.Weighted(names.Select(name => (name, random.Next(1, 5)))),
            2 => CubeLayout.Explicit(random.GetItems(names, random.Next(1, 20))),
            _ => null,
        };
    }
}
