using Grasshopper.Linq.Keys;
using Grasshopper.Linq.Matching;
using Grasshopper.Linq.Scanning;
using Grasshopper.Tests.Matching;

namespace Grasshopper.Tests.Paper;

public sealed class CostModelTests
{
    private static readonly Curve Curve = new(24);

    // 4,096 entries and R = 1/16 leave eight useful bits, so a lacuna must have 2^16 keys.
    private static readonly CostModel Model = new(0, KeyBits.UpTo(24), 4096, 1.0 / 16);

    [TestCase(0.35, 91)]
    [TestCase(0.8, 90)]
    public void The_threshold_for_the_papers_calls(double ratio, int threshold) =>
        Assert.That(new CostModel(0, KeyBits.UpTo(116), 1e8, ratio).Threshold(null), Is.EqualTo(threshold));

    [Test]
    public void A_common_prefix_does_not_count_towards_the_length() =>
        Assert.That(new CostModel(0x500000, 0x5FFFFF, 4096, 1.0 / 16).Threshold(null), Is.EqualTo(12));

    [TestCase(0x111111, 16)]
    [TestCase(0x444444, 18)]
    [TestCase(0x03F001, 12)]
    [TestCase(0x00F001, 24)]
    public void A_point_hops_from_the_tail_of_its_last_component_with_long_lacunae(int mask, int threshold) =>
        Assert.That(Model.Threshold(Curve.Reduced(new Allowed(mask, [1]))), Is.EqualTo(threshold));

    [Test]
    public void A_range_hops_only_if_it_leaves_out_enough()
    {
        Assert.That(Model.Threshold(Curve.Reduced(new Allowed(0x03F000, [.. Enumerable.Range(29, 7)]))), Is.EqualTo(15));
        Assert.That(Model.Threshold(Curve.Reduced(new Allowed(0x03F000, [.. Enumerable.Range(1, 62)]))), Is.EqualTo(24));
    }

    [Test]
    public void A_set_hops_only_if_some_gap_is_long()
    {
        Assert.That(Model.Threshold(Curve.Reduced(new Allowed(0x03F000, [0, 63]))), Is.EqualTo(15));
        Assert.That(Model.Threshold(Curve.Reduced(new Allowed(0x03F000, [.. Enumerable.Range(0, 64).Where(value => value % 3 == 0)]))), Is.EqualTo(24));
    }

    [Test]
    public void Two_restrictions_may_hop_where_neither_would_alone()
    {
        Allowed first = new(0x00AAAA, [.. Enumerable.Range(127, 2)]), second = new(0x005555, [.. Enumerable.Range(127, 2)]);
        CostModel model = new(0, KeyBits.UpTo(24), 4096, 1.0 / 7.9);
        Assert.That(model.Threshold(Curve.Reduced(first)), Is.EqualTo(24));
        Assert.That(model.Threshold(Curve.Reduced(second)), Is.EqualTo(24));
        Assert.That(model.Threshold(Curve.Reduced(first, second)), Is.LessThan(16));
    }

    [Test]
    public void A_union_hops_only_if_every_branch_would()
    {
        CombinedMatcher senior = Curve.Reduced(new Allowed(0x111111, [1])), other = Curve.Reduced(new Allowed(0x444444, [1]));
        Assert.That(Model.Threshold(new UnionMatcher([senior, other])), Is.EqualTo(16));
        Assert.That(Model.Threshold(new UnionMatcher([senior, Curve.Reduced(new Allowed(0xF, [1]))])), Is.EqualTo(24));
    }

    [Test]
    public void Few_lacunae_make_it_a_frog()
    {
        // 32 clusters, against card(A) * R = 256 and then 16.
        CombinedMatcher matcher = Curve.Reduced(new Allowed(0x554000, [0]));
        Assert.That(Model.Threshold(matcher), Is.Zero);
        Assert.That(new CostModel(0, KeyBits.UpTo(24), 4096, 1.0 / 256).Threshold(matcher), Is.EqualTo(20));
    }

    [TestCase(0.75, 0)]
    [TestCase(0.7, 14)]
    public void Cheap_seeks_make_it_a_frog(double ratio, int threshold) =>
        Assert.That(new CostModel(0, KeyBits.UpTo(24), 4096, ratio).Threshold(Curve.Reduced(new Allowed(0x444444, [1]))), Is.EqualTo(threshold));

    [Test]
    public void A_ceiling_holds_however_dear_a_seek_is() =>
        Assert.That(new CostModel(0, KeyBits.UpTo(24), 4096, 1e-9).Threshold(Curve.Reduced(new Allowed(0x111111, [1])), ceiling: 18), Is.EqualTo(20));

    [Test]
    public void Extremes_give_a_position_in_the_key([Values(double.Epsilon, 1, double.MaxValue)] double ratio, [Values(0, 1e18)] double entries)
    {
        CombinedMatcher matcher = new(128, [new RangeRestriction(UInt128.MaxValue / 3, new(1, UInt128.MaxValue / 3))]);
        foreach (UInt128 last in new UInt128[] { 0, 1, UInt128.MaxValue })
        {
            CostModel model = new(0, last, entries, ratio);
            Assert.That(new[] { model.Threshold(null), model.Threshold(matcher) }, Is.All.InRange(0, KeyBits.Head(last)));
        }
    }
}
