using Grasshopper.Linq.Matching;
using Grasshopper.Linq.Segments;

namespace Grasshopper.Linq.Scanning;

/// <summary>Widens a filter on codes to a matcher on a segment's keys, which may admit too much but never too little.</summary>
internal static class MatcherBuilder
{
    // Past this many branches, a union gives way to the one box that holds them all.
    private const int MaxBranches = 16;

    /// <summary>Null if the filter restricts no dimension of the key.</summary>
    public static Matcher? Build(SegmentKey key, CodeFilter filter)
    {
        List<CodeSet?[]> boxes = Boxes(key, filter);
        if (boxes.Count == 0 || boxes.Exists(static box => Array.TrueForAll(box, static codes => codes is null)))
        {
            return null;
        }

        return boxes.Count == 1 ? Combine(key, boxes[0]) : new UnionMatcher([.. boxes.Select(box => Combine(key, box))]);
    }

    // The filter as a union of boxes. A box has the allowed codes of each dimension (of a child, its ranks), or null for all.
    private static List<CodeSet?[]> Boxes(SegmentKey key, CodeFilter filter)
    {
        if (filter is CodeFilter.Or or)
        {
            return Bounded([.. or.Parts.SelectMany(part => Boxes(key, part))]);
        }

        var common = new CodeSet?[key.Columns.Length];
        List<CodeSet?[]> boxes = [common];
        CodeFilter[] parts = filter is CodeFilter.And and ? and.Parts : [filter];
        foreach (CodeFilter part in parts)
        {
            for (var leaf = part as CodeFilter.Leaf; leaf is not null && Array.IndexOf(key.Columns, leaf.Index) is >= 0 and int dimension; leaf = leaf.Implied)
            {
                CodeSet allowed = key.RanksOf(dimension)?.CoordinatesOf(leaf.Codes) ?? leaf.Codes;
                if ((common[dimension] = common[dimension]?.Intersect(allowed) ?? allowed).IsEmpty)
                {
                    return [];
                }
            }
        }

        foreach (CodeFilter part in parts)
        {
            if (part is CodeFilter.Or)
            {
                boxes = Product(boxes, Boxes(key, part));
            }
        }

        return boxes;
    }

    private static List<CodeSet?[]> Product(List<CodeSet?[]> left, List<CodeSet?[]> right) => Bounded([..
        from first in left
        from second in right
        let box = first.Zip(second, (a, b) => a is null || b is null ? a ?? b : a.Intersect(b)).ToArray()
        where !box.Any(codes => codes is { IsEmpty: true })
        select box]);

    private static List<CodeSet?[]> Bounded(List<CodeSet?[]> boxes) => boxes.Count <= MaxBranches
        ? boxes
        : [[.. boxes[0].Select((_, i) => boxes.Exists(box => box[i] is null) ? null : CodeSet.Of([.. boxes.SelectMany(box => box[i]!.Ranges)]))]];

    private static CombinedMatcher Combine(SegmentKey key, CodeSet?[] box)
    {
        Reduction reduction = new(key.Layout.Length);
        for (int dimension = 0; dimension < box.Length; dimension++)
        {
            if (box[dimension] is { Ranges: var ranges })
            {
                var patterns = new PatternRange[ranges.Length];
                for (int i = 0; i < ranges.Length; i++)
                {
                    patterns[i] = new(key.PatternOf(dimension, ranges[i].Low), key.PatternOf(dimension, ranges[i].High));
                }

                reduction.Add(key.Layout.MaskOf(dimension), patterns);
            }
        }

        return reduction.ToMatcher();
    }
}
