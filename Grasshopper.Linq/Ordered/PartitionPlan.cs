using Grasshopper.Linq.Keys;
using Grasshopper.Linq.Matching;
using Grasshopper.Linq.Scanning;

namespace Grasshopper.Linq.Ordered;

/// <summary>How a search would go through one partition in which some key matches.</summary>
public sealed class PartitionPlan
{
    private PartitionPlan(KeyPartition partition, int keyLength, Matcher reduced, int? threshold, double scanToSeek)
    {
        (Partition, Matcher) = (partition, reduced);
        PrefixLength = keyLength - KeyBits.Head(partition.First ^ partition.Last);
        Bounds = (UInt128.Max(partition.First, reduced.Bounds.Min), UInt128.Min(partition.Last, reduced.Bounds.Max));
        double entries = partition.Entries * ((double)(Bounds.Max - Bounds.Min) + 1) / ((double)(partition.Last - partition.First) + 1);
        Threshold = threshold ?? new CostModel(Bounds.Min, Bounds.Max, entries, scanToSeek).Threshold(reduced);

        // Each fixed bit above the threshold halves the entries that are crawled.
        UInt128 hopped = reduced is CombinedMatcher conjunction ? new Locus(conjunction, KeyBits.Head(Bounds.Min ^ Bounds.Max)).Fixed & ~KeyBits.UpTo(Threshold) : 0;
        Steps = Math.ScaleB(entries, -(int)UInt128.PopCount(hopped));
    }

    /// <summary>The partition.</summary>
    public KeyPartition Partition { get; }

    /// <summary>The senior bits that all its keys share, and that are therefore not checked.</summary>
    public int PrefixLength { get; }

    /// <summary>Whether the prefix alone meets the restrictions, so that every entry is taken unchecked.</summary>
    public bool IsTrivialMatch => Matcher.IsTrivial;

    /// <summary>Only a mismatch above this bit, counted from 1 at the junior end, causes a hop.</summary>
    public int Threshold { get; }

    internal Matcher Matcher { get; }

    internal (UInt128 Min, UInt128 Max) Bounds { get; }

    /// <summary>About how many entries the search will visit.</summary>
    internal double Steps { get; }

    /// <summary>The prefix, the restrictions that are left under it, and the threshold, in one line.</summary>
    public override string ToString() => $"{PrefixLength} bits of prefix, " + (IsTrivialMatch ? "trivial match" : $"{Describe(Matcher)}, threshold {Threshold}");

    /// <summary>Null for a trivial mismatch.</summary>
    internal static PartitionPlan? Of(KeyPartition partition, KeyMatcher matcher, int? threshold, double scanToSeek) =>
        matcher.Inner?.Within(partition.First, partition.Last) is { } reduced ? new(partition, matcher.Curve.Length, reduced, threshold, scanToSeek) : null;

    private static string Describe(Matcher matcher) => matcher is UnionMatcher union
        ? string.Join(" or ", union.Branches.Select(Describe))
        : string.Join(" and ", ((CombinedMatcher)matcher).Restrictions.Select(part =>
            $"{part switch { PointRestriction => "point", RangeRestriction => "range", _ => "set" }} on {UInt128.PopCount(part.Mask)} bits"));
}
