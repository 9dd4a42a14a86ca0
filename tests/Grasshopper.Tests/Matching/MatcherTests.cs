using CsCheck;
using Grasshopper.Linq.Matching;

namespace Grasshopper.Tests.Matching;

/// <summary>Mismatch, Hint and the bounding interval, against brute force over every key.</summary>
public sealed class MatcherTests
{
    private const int Bits = 8;

    // Each bit goes to one of three dimensions or stays free, and each dimension gets a point, a range or a set.
    private static readonly Gen<Allowed[]> Conjunctions = Gen.Int[0, 3].Array[Bits].SelectMany(owners =>
        Gen.Select(AllowedUnder(owners, 0), AllowedUnder(owners, 1), AllowedUnder(owners, 2), (a, b, c) => new[] { a, b, c }));

    [Test]
    public void Every_point_under_every_mask()
    {
        var curve = new Curve(6);
        for (int mask = 1; mask < curve.Keys; mask++)
        {
            for (int point = 0; point < 1 << int.PopCount(mask); point++)
            {
                curve.Verify(new Allowed(mask, [point]));
            }
        }
    }

    [Test]
    public void Every_range_under_every_mask()
    {
        var curve = new Curve(5);
        for (int mask = 1; mask < curve.Keys; mask++)
        {
            foreach (int[] range in Curve.Ranges(mask))
            {
                curve.Verify(new Allowed(mask, range));
            }
        }
    }

    [Test]
    public void Every_set_under_every_mask_of_up_to_three_bits()
    {
        var curve = new Curve(5);
        foreach (int mask in Enumerable.Range(1, curve.Keys - 1).Where(mask => int.PopCount(mask) <= 3))
        {
            foreach (int[] set in Curve.Sets(mask))
            {
                curve.Verify(new Allowed(mask, set));
            }
        }
    }

    [TestCase(0b101010, 0b010101)]
    [TestCase(0b100110, 0b011000)]
    [TestCase(0b111000, 0b000011)]
    public void Every_pair_of_ranges(int first, int second)
    {
        foreach ((int[] a, int[] b) in Curve.Ranges(first).SelectMany(_ => Curve.Ranges(second), (a, b) => (a, b)))
        {
            new Curve(6).Verify(new Allowed(first, a), new Allowed(second, b));
        }
    }

    [TestCase(0b10101, 0b01010)]
    [TestCase(0b01001, 0b10010)]
    public void Every_pair_of_sets(int first, int second)
    {
        foreach ((int[] a, int[] b) in Curve.Sets(first).SelectMany(_ => Curve.Sets(second), (a, b) => (a, b)))
        {
            new Curve(5).Verify(new Allowed(first, a), new Allowed(second, b));
        }
    }

    [Test]
    public void Mixtures_of_points_ranges_and_sets([Values(0, 60, 120)] int shift) =>
        Conjunctions.ForAll(200, parts => new Curve(Bits, shift).Verify(parts));

    [Test]
    public void Unions_of_mixtures([Values(0, 60, 120)] int shift) => Conjunctions.Array[2, 4].ForAll(100, union =>
    {
        var curve = new Curve(Bits, shift);
        curve.Verify(new UnionMatcher([.. union.Select(parts => curve.Reduced(parts))]), union);
    });

    [Test]
    public void A_matcher_without_restrictions_matches_every_key() => new Curve(4).Verify();

    private static Gen<Allowed> AllowedUnder(int[] owners, int dimension)
    {
        int mask = owners.Select((owner, bit) => owner == dimension ? 1 << bit : 0).Sum();
        Gen<int> coordinate = Gen.Int[0, (1 << int.PopCount(mask)) - 1];
        return Gen.OneOf(
                coordinate.Select(point => new[] { point }),
                Gen.Select(coordinate, coordinate, (a, b) => Enumerable.Range(Math.Min(a, b), Math.Abs(a - b) + 1).ToArray()),
                coordinate.Array[1, 6].Select(members => members.Distinct().Order().ToArray()))
            .Select(coordinates => new Allowed(mask, coordinates));
    }
}
