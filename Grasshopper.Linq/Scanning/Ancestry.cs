using Grasshopper.Linq.Segments;

namespace Grasshopper.Linq.Scanning;

/// <summary>
/// Works out what a filter on a child implies for its ancestors. A block of several parents has children from all over the
/// child's order, so its bounds on the child exclude nothing; its bounds on the parent do.
/// </summary>
internal static class Ancestry
{
    /// <summary>Sets <see cref="CodeFilter.Leaf.Implied"/> throughout a filter.</summary>
    public static CodeFilter Trace(Segment segment, CodeFilter filter)
    {
        SegmentKey key = segment.Key;
        if (!key.HasRanks)
        {
            return filter;
        }

        foreach (CodeFilter part in (filter as CodeFilter.And)?.Parts ?? (filter as CodeFilter.Or)?.Parts ?? [])
        {
            Trace(segment, part);
        }

        if (filter is CodeFilter.Leaf leaf && Array.IndexOf(key.Columns, leaf.Index) is >= 0 and int dimension && key.RanksOf(dimension) is { } ranks)
        {
            int parent = key.Columns[key.Parents[dimension]];
            leaf.Implied = Trace(segment, CodeFilter.Of(parent, segment.Columns[parent], ranks.ParentsOf(leaf.Codes))) as CodeFilter.Leaf;
        }

        return filter;
    }
}
