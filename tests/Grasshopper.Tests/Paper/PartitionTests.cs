using CsCheck;
using Grasshopper.Linq.Matching;
using Grasshopper.Linq.Ordered;
using Grasshopper.Tests.Matching;

namespace Grasshopper.Tests.Paper;

/// <summary>What a partition's prefix makes of the restrictions.</summary>
public sealed class PartitionTests
{
    private static readonly KeyCurve Plane = new(CubeLayout.Interleaved, ("X", 4), ("Y", 4));

    [Test]
    public void A_reduced_matcher_agrees_with_the_whole_one_in_every_partition()
    {
        Gen<Allowed[]> box = Gen.Select(Under(0b10101), Under(0b01010), (x, y) => new[] { x, y });
        box.Array[1, 2].ForAll(60, union =>
        {
            Curve curve = new(5);
            Matcher whole = union.Length == 1 ? curve.Reduced(union[0]) : new UnionMatcher([.. union.Select(parts => curve.Reduced(parts))]);
            int[] matches = [.. Enumerable.Range(0, curve.Keys).Where(key => union.Any(parts => parts.All(part => part.Admits(key))))];
            for (int first = 0; first < curve.Keys; first++)
            {
                for (int last = first; last < curve.Keys; last++)
                {
                    Verify(whole.Within((uint)first, (uint)last), first, last, [.. matches.Where(key => key >= first && key <= last)]);
                }
            }
        });

        static Gen<Allowed> Under(int mask) => Gen.Int[0, (1 << int.PopCount(mask)) - 1].Array[1, 8].Select(set => new Allowed(mask, [.. set.Distinct().Order()]));
    }

    [Test]
    public void A_range_becomes_a_point_a_trivial_match_and_a_shorter_range() => Assert.That(
        Plans(Plane.All.Range("X", 3, 10), 0x00, 0x20, 0x80, 0xA0),
        Is.EqualTo(new[] { "4 bits of prefix, point on 2 bits", "4 bits of prefix, trivial match", "4 bits of prefix, range on 2 bits" }));

    [Test]
    public void A_set_becomes_a_range_a_point_and_a_smaller_set() => Assert.That(
        Plans(Plane.All.Set("X", 1, 2, 6, 12, 15), 0x00, 0x20, 0x80, 0xA0),
        Is.EqualTo(new[] { "4 bits of prefix, range on 2 bits", "4 bits of prefix, point on 2 bits", "4 bits of prefix, set on 2 bits" }));

    [Test]
    public void A_trivial_mismatch_opens_no_cursor()
    {
        ListStore list = new(Enumerable.Range(0, 256).Select(key => (UInt128)key));
        Assert.That(ListStore.Find(list.On(Plane, 4), Plane.All.Point("X", 5).Range("Y", 3, 4)), Has.Count.EqualTo(2));
        Assert.That(list.Threads, Has.Count.EqualTo(2));
    }

    [Test]
    public void A_denser_partition_has_a_lower_threshold()
    {
        KeyCurve curve = new(CubeLayout.Interleaved, ("X", 20), ("Y", 20));
        KeyPartition[] halves = curve.Split(0, 1);
        OrderedStore<int> store = new(curve, () => null, halves[0] with { Entries = 1 << 8 }, halves[1] with { Entries = 1 << 20 }) { ScanToSeek = 1.0 / 16 };
        Assert.That(store.Explain(curve.All.Point("Y", 12345)).Select(plan => plan.Threshold), Is.EqualTo(new[] { 36, 24 }));
    }

    private static IEnumerable<string> Plans(KeyMatcher matcher, params uint[] starts) =>
        new OrderedStore<int>(Plane, () => null, starts.Select(start => new KeyPartition(start, start + 15, 16)))
            .Explain(matcher).Select(plan => plan.ToString().Split(", threshold")[0]);

    private static void Verify(Matcher reduced, int first, int last, int[] matches)
    {
        bool isRight = reduced is null ? matches.Length == 0 : matches.Length > 0 && reduced.Bounds.Min <= (uint)matches[0] && reduced.Bounds.Max >= (uint)matches[^1];
        for (int key = first; key <= last && reduced is not null; key++)
        {
            int next = matches.FirstOrDefault(match => match >= key, -1);
            bool hints = next != key && reduced.TryHint((uint)key, out UInt128 hint) && hint <= (uint)last && (isRight &= hint == (uint)next);
            isRight &= reduced.Match((uint)key) == (next == key) && hints == next > key;
        }

        if (!isRight)
        {
            Assert.Fail($"The matcher for the keys from {first} to {last} is wrong.");
        }
    }
}
