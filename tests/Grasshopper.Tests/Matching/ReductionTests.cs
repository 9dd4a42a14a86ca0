using Grasshopper.Linq.Matching;

namespace Grasshopper.Tests.Matching;

/// <summary>The shapes that the reductions give. <see cref="MatcherTests"/> shows that they keep the meaning.</summary>
public sealed class ReductionTests
{
    [Test]
    public void A_range_becomes_a_fixed_prefix_and_a_range_on_the_suffix() =>
        Assert.That(Reduce(new Allowed(0b1111, [9, 10])), Is.EqualTo("Point 1100: 1000-1000, Range 11: 1-10"));

    [Test]
    public void A_range_that_fills_its_suffix_is_only_a_prefix() =>
        Assert.That(Reduce(new Allowed(0b10101, [4, 5, 6, 7])), Is.EqualTo("Point 10000: 10000-10000"));

    [Test]
    public void A_complete_range_is_dropped() => Assert.That(Reduce(new Allowed(0b101, [0, 1, 2, 3])), Is.Empty);

    [Test]
    public void A_set_with_a_common_pattern_loses_those_bits() =>
        Assert.That(Reduce(new Allowed(0b1111, [0b0100, 0b1101])), Is.EqualTo("Point 110: 100-100, Set 1001: 0-1001"));

    [Test]
    public void A_set_that_is_only_a_common_pattern_is_a_point() =>
        Assert.That(Reduce(new Allowed(0b111, [1, 3, 5, 7])), Is.EqualTo("Point 1: 1-1"));

    [Test]
    public void A_set_without_gaps_outside_its_common_pattern_is_a_range() =>
        Assert.That(Reduce(new Allowed(0b111, [1, 3, 5])), Is.EqualTo("Point 1: 1-1, Range 110: 0-100"));

    [Test]
    public void All_fixed_patterns_become_one() => Assert.That(
        Reduce(new Allowed(0b100100, [2]), new Allowed(0b010010, [1]), new Allowed(0b001001, [2, 3])),
        Is.EqualTo("Point 111110: 101010-101010"));

    [Test]
    public void Ranges_that_touch_or_overlap_merge()
    {
        var reduction = new Reduction(4);
        reduction.Add(0b1111, [new(1, 3), new(4, 9), new(6, 7), new(9, 12)]);
        Assert.That(Describe(reduction.ToMatcher()), Is.EqualTo("Range 1111: 1-1100"));
    }

    [Test]
    public void The_bounding_interval_fills_free_bits_with_zeros_and_with_ones() => Assert.That(
        new Curve(6).Reduced(new Allowed(0b100100, [1, 2]), new Allowed(0b010000, [1])).Bounds,
        Is.EqualTo(((UInt128)0b010100, (UInt128)0b111011)));

    private static string Reduce(params Allowed[] parts) => Describe(new Curve(6).Reduced(parts));

    private static string Describe(CombinedMatcher matcher) => string.Join(", ", matcher.Restrictions.Select(part =>
        $"{part.GetType().Name.Replace("Restriction", "")} {part.Mask:b}: {part.Least:b}-{part.Greatest:b}"));
}
