using Grasshopper.Linq.Matching;
using Grasshopper.Linq.Scanning;
using Grasshopper.Tests.Matching;

namespace Grasshopper.Tests.Paper;

/// <summary>The paper's formulas for clusters and lacunae, against the runs found by visiting every key.</summary>
public sealed class LocusTests
{
    private const int Bits = 7;
    private const int Keys = 1 << Bits;

    private static readonly Curve Curve = new(Bits);

    [Test]
    public void The_locus_of_every_point_under_every_mask()
    {
        for (int mask = 1; mask < Keys; mask++)
        {
            for (int point = 0; point < 1 << int.PopCount(mask); point++)
            {
                Allowed allowed = new(mask, [point]);
                Locus locus = new(Curve.Reduced(allowed), Bits);
                (int First, int Last)[] clusters = Clusters(allowed);
                int[] lacunae = Lacunae(clusters);
                Assert.That(locus.Clusters, Is.EqualTo(clusters.Length), $"{allowed}");
                Assert.That(clusters.Select(run => run.Last - run.First + 1).Distinct(), Is.EqualTo(new[] { 1 << locus.Tail }), $"{allowed}");
                Assert.That(clusters[^1].Last - clusters[0].First + 1, Is.EqualTo(Keys - mask), $"{allowed}");
                Assert.That(locus.LacunaShare * Keys, Is.EqualTo(lacunae.Sum()), $"{allowed}");

                // A component's sum is a lacuna wherever a free bit lies above it.
                Assert.That(Heads(mask).Where(head => head < Bits).Select(locus.Lacuna), Is.EqualTo(lacunae.Distinct().Order()), $"{allowed}");
            }
        }
    }

    [Test]
    public void The_lacuna_sums_of_a_range_are_the_papers()
    {
        foreach (int mask in Enumerable.Range(1, Keys - 1).Where(mask => int.PopCount(mask) <= 4))
        {
            foreach (int[] range in Curve.Ranges(mask))
            {
                Locus locus = new(Curve.Reduced(new Allowed(mask, range)), Bits);
                (int low, int high) = (Keyed(range[0]), Keyed(range[^1]));
                int sum = 0;
                foreach (int head in Heads(mask))
                {
                    int tail = 32 - int.LeadingZeroCount(~mask & ((1 << head) - 1)), component = (1 << head) - (1 << tail);
                    int cardinality = ((high & component) >> tail) - ((low & component) >> tail) + 1;
                    sum += (1 << head) - (cardinality << tail);
                    Assert.That(locus.Lacuna(head), Is.EqualTo(sum), $"mask {mask:b}, {range[0]} to {range[^1]}");
                }

                int Keyed(int coordinate) => Enumerable.Range(0, Keys).First(key => Curve.Extract(key, mask) == coordinate);
            }
        }
    }

    [Test]
    public void Lacunae_of_several_restrictions_add_up()
    {
        Allowed[] parts = [new(0b0100100, [1, 2]), new(0b0010001, [3]), new(0b0001010, [0, 1, 2])];
        int longest = Lacunae(Clusters(parts)).Max();
        Assert.That(new Locus(Curve.Reduced(parts), Bits).Lacuna(6), Is.EqualTo(longest));
    }

    [Test]
    public void A_gap_inside_a_set_counts_though_its_ends_leave_none()
    {
        Allowed set = new(0b0111100, [0, 15]);
        Assert.That(new Locus(Curve.Reduced(set), Bits).Lacuna(6), Is.EqualTo(Lacunae(Clusters(set)).Max()));
    }

    [Test]
    public void R1_and_R2_are_the_frogs_hops_over_the_crawlers_steps()
    {
        for (int mask = 1; mask < Keys; mask++)
        {
            // On a full curve, summed over every pattern: the lacunae, the keys in them, and all the keys that mismatch.
            int[][] lacunae = [.. Enumerable.Range(0, 1 << int.PopCount(mask)).Select(point => Lacunae(Clusters(new Allowed(mask, [point]))))];
            double mismatches = (lacunae.Length - 1.0) * Keys;
            Locus locus = new(Curve.Reduced(new Allowed(mask, [0])), Bits);
            Assert.That(new CostModel(0, Keys - 1, Keys, 1).R1(locus), Is.EqualTo(lacunae.Sum(each => each.Length) / mismatches).Within(1e-12));
            Assert.That(CostModel.R2(locus), Is.EqualTo(lacunae.Sum(each => each.Sum()) / mismatches).Within(1e-12));
        }
    }

    // The head of each contiguous component, from the junior end.
    private static IEnumerable<int> Heads(int mask) => Enumerable.Range(1, Bits).Where(position => (mask >> (position - 1) & 3) == 1);

    private static (int First, int Last)[] Clusters(params Allowed[] parts) =>
    [
        .. Enumerable.Range(0, Keys).Where(key => parts.All(part => part.Admits(key))).Index()
            .GroupBy(entry => entry.Item - entry.Index, entry => entry.Item).Select(run => (run.First(), run.Last())),
    ];

    private static int[] Lacunae((int First, int Last)[] clusters) => [.. clusters.Zip(clusters.Skip(1), (before, after) => after.First - before.Last - 1)];
}
