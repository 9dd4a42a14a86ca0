using Grasshopper.Linq;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;
using Grasshopper.Linq.Writing;

namespace Grasshopper.Cluster.Maps;

/// <summary>Learns from a sample how to split a region, by the cuts with which a merge divides a large cube.</summary>
internal static class Cutter
{
    /// <summary>A tree with the region's id and new regions as its leaves. It has no cut if the sample's rows are all equal.</summary>
    /// <param name="region">The region to split.</param>
    /// <param name="path">The cuts that made it, whose turns are used up.</param>
    /// <param name="sample">Rows that stand for the region's.</param>
    /// <param name="wanted">How many regions to make of it.</param>
    /// <param name="layout">The order of the key's bits.</param>
    public static RegionMap Split(string region, List<Filter.Term> path, RowBatch sample, long wanted, CubeLayout layout)
    {
        // As in the key, the dimension with the most values goes first in each round.
        Column[] columns = [.. sample.Columns
            .OrderBy(column => path.Count(term => term.Column == column))
            .ThenByDescending(column => sample.Values[column.Index].Cast<object?>().Take(sample.Count).Distinct().Count())];
        layout = path.Aggregate(layout, (left, term) => left.AfterCut(term.Column.Name));
        List<Conjunct[]> paths = Paths([.. columns.Where(column => column.IsDimension)]);

        // Rows that agree on every dimension are parted by their other members.
        return Tree(paths.Count > 1 ? paths : Paths(columns), 0) with { Id = region };

        List<Conjunct[]> Paths(Column[] candidates) => Regions.Of(sample, candidates, wanted, layout).ConvertAll(part => part.Bounds);

        RegionMap Tree(List<Conjunct[]> leaves, int depth)
        {
            if (leaves.Count == 1)
            {
                return new(RegionId.NewChild(region));
            }

            int above = leaves.FindIndex(leaf => leaf[depth].Filter is Filter.Term { IsNegated: false });
            var term = (Filter.Term)leaves[above][depth].Filter;
            return new("", new(term.Column, ((ValueTest.Range)term.Test).Low!, Tree(leaves[..above], depth + 1), Tree(leaves[above..], depth + 1)));
        }
    }
}
