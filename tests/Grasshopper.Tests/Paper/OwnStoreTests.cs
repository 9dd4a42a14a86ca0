using CsCheck;
using Grasshopper.Linq.Ordered;

namespace Grasshopper.Tests.Paper;

public sealed class OwnStoreTests
{
    private static readonly string[] Names = ["A", "B", "C"];
    private static readonly KeyCurve Small = new(CubeLayout.Interleaved, ("A", 6), ("B", 6));

    private static IEnumerable<CubeLayout> Layouts() =>
        [CubeLayout.Interleaved, CubeLayout.Odometer("C", "A"), CubeLayout.Weighted(("B", 3), ("A", 1)), CubeLayout.Explicit("C", "C", "B", "A", "B")];

    [Test]
    public void Every_threshold_and_partitioning_finds_the_same_entries([ValueSource(nameof(Layouts))] CubeLayout layout, [Values(4, 64)] int widest) =>
        Gen.Int.ForAll(40, seed =>
        {
            Random random = new(seed);
            int[] widths = widest == 64 ? [64, 61, 3] : [4, 3, 2];
            KeyCurve curve = new(layout, Names.Zip(widths));

            // Few values, so that filters hit and keys repeat. Both ends of each dimension are among them.
            ulong[][] values = [.. widths.Select(bits => new[] { 0UL, ulong.MaxValue }.Concat(Enumerable.Range(0, 6).Select(_ => (ulong)random.NextInt64() * 3))
                .Select(value => value >> (64 - bits)).ToArray())];
            ulong Pick(int dimension) => values[dimension][random.Next(8)];
            ulong[][] points = [.. Enumerable.Range(0, random.Next(300)).Select(_ => new[] { Pick(0), Pick(1), Pick(2) }).OrderBy(point => curve.Encode(point))];
            ListStore list = new(points.Select(point => curve.Encode(point)));

            (KeyMatcher matcher, Func<ulong[], bool> admits) = (curve.All, _ => true);
            for (int left = random.Next(4); left > 0; left--)
            {
                (int i, Func<ulong[], bool> before) = (random.Next(3), admits);
                ulong[] set = [Pick(i), Pick(i), Pick(i)];
                (matcher, admits) = random.Next(4) switch
                {
                    0 => (matcher.Point(Names[i], set[0]), point => before(point) && point[i] == set[0]),
                    1 => (matcher.Range(Names[i], set[0], set[1]), point => before(point) && point[i] >= set[0] && point[i] <= set[1]),
                    2 => (matcher.Set(Names[i], set), point => before(point) && set.Contains(point[i])),
                    _ => (matcher.Or(curve.All.Point(Names[i], set[0])), (Func<ulong[], bool>)(point => before(point) || point[i] == set[0])),
                };
            }

            int[] expected = [.. Enumerable.Range(0, points.Length).Where(i => admits(points[i]))];
            UInt128[] cuts = [.. list.Keys.Where(_ => random.Next(40) == 0).Prepend(0u).Distinct()];
            OrderedStore<int> uneven = new(curve, list.OpenCursor, cuts.Select((cut, i) => new KeyPartition(cut, i + 1 < cuts.Length ? cuts[i + 1] - 1 : curve.MaxKey, 1 << 20)));
            foreach (OrderedStore<int> store in new[] { list.On(curve), list.On(curve, 4), uneven with { MaxDegreeOfParallelism = 3 } })
            {
                foreach (int? threshold in new int?[] { null, 0, random.Next(curve.Length), curve.Length, 128 })
                {
                    Assert.That(ListStore.Find(store with { Threshold = threshold }, matcher).SequenceEqual(expected), $"Threshold {threshold}");
                }
            }

            Assert.That(list.OpenCursors, Is.Zero);
            Assert.That(points.All(point => matcher.Match(curve.Encode(point)) == admits(point)));
            Assert.That(points.All(point => Names.Select(name => curve.Decode(curve.Encode(point), name)).SequenceEqual(point)));
        });

    [Test]
    public void Keys_follow_the_layout()
    {
        Assert.That(new KeyCurve(CubeLayout.Interleaved, ("A", 3), ("B", 2)).Encode(0b111, 0), Is.EqualTo((UInt128)0b10101));
        Assert.That(new KeyCurve(CubeLayout.Odometer("B"), ("A", 3), ("B", 2)).Encode(0b001, 0b10), Is.EqualTo((UInt128)0b10001));
    }

    [Test]
    public void A_hint_is_the_least_match_at_or_above_a_key()
    {
        KeyMatcher matcher = Small.All.Range("A", 9, 20).Set("B", 3, 40);
        UInt128? next = null;
        for (int key = 4095; key >= 0; key--)
        {
            next = Small.Decode((uint)key, "A") is >= 9 and <= 20 && Small.Decode((uint)key, "B") is 3 or 40 ? (uint)key : next;
            Assert.That(matcher.Hint((uint)key), Is.EqualTo(next));
        }

        Assert.That(matcher.Point("A", 0).Hint(0), Is.Null);
    }

    [Test]
    public void The_grasshopper_asks_less_of_the_store_than_the_crawler_and_the_frog()
    {
        KeyCurve curve = new(CubeLayout.Interleaved, ("A", 12), ("B", 12), ("C", 12));
        Random random = new(1);
        ListStore list = new(Enumerable.Range(0, 50_000).Select(_ => (UInt128)random.NextInt64(1L << 36)));
        OrderedStore<int> store = list.On(curve) with { ScanToSeek = 0.1 };
        KeyMatcher matcher = curve.All.Range("C", 1000, 1040);
        (int Seeks, int Scans, int Gets)[] sweep = [.. Enumerable.Range(0, 37).Select(threshold => list.Count(store with { Threshold = threshold }, matcher))];
        (int Seeks, int Scans, int Gets) computed = list.Count(store, matcher);

        Assert.That(sweep[36].Seeks, Is.EqualTo(1));
        Assert.That(sweep[0].Scans, Is.EqualTo(sweep[0].Gets));
        Assert.That(sweep.Select(counts => counts.Gets), Is.All.EqualTo(list.Keys.Count(matcher.Match)));
        Assert.That(Cost(computed), Is.LessThan(Cost(sweep[0])).And.LessThan(Cost(sweep[36])).And.LessThan(1.15 * sweep.Min(Cost)));

        static double Cost((int Seeks, int Scans, int Gets) counts) => (10.0 * counts.Seeks) + counts.Scans;
    }

    [Test]
    public void Measuring_gives_a_ratio_unless_the_store_is_too_small([Values(0, 100, 4096)] int count)
    {
        ListStore list = new(Enumerable.Range(0, count).Select(key => (UInt128)key));
        double ratio = (list.On(Small) with { ScanToSeek = 12345 }).MeasureScanToSeek();
        Assert.That(ratio, count < 1000 ? Is.EqualTo(12345) : Is.Positive.And.Not.EqualTo(12345));
        Assert.That(list.OpenCursors, Is.Zero);
    }

    [Test]
    public void A_store_that_is_out_of_order_is_refused()
    {
        ListStore list = new(Enumerable.Range(0, 100).Select(key => (UInt128)key));
        list.Keys[50] = 3;
        Assert.That(() => ListStore.Find(list.On(Small), Small.All), Throws.InvalidOperationException.With.Message.Contains("senior one first"));
        Assert.That(list.OpenCursors, Is.Zero);
    }

    [Test]
    public void Cancelling_stops_a_search()
    {
        using CancellationTokenSource source = new();
        int added = 0;
        OrderedStore<int> store = new ListStore(Enumerable.Range(0, 100).Select(key => (UInt128)key)).On(Small);
        Assert.That(
            () => store.Search(Small.All, () => 0, (_, _, _) => { source.Cancel(); return added++; }, Math.Max, source.Token),
            Throws.InstanceOf<OperationCanceledException>());
        Assert.That(added, Is.EqualTo(1));
    }

    [Test]
    public void Bad_arguments_are_named()
    {
        OrderedStore<int> store = new ListStore([]).On(Small);
        Refused("0 bits in all", () => new KeyCurve(CubeLayout.Interleaved));
        Refused("129 bits in all", () => new KeyCurve(CubeLayout.Interleaved, ("A", 64), ("B", 64), ("C", 1)));
        Refused("from 1 to 64", () => new KeyCurve(CubeLayout.Interleaved, ("A", 65)));
        Refused("named twice", () => new KeyCurve(CubeLayout.Interleaved, ("A", 1), ("A", 1)));
        Refused("'Z'", () => new KeyCurve(CubeLayout.Odometer("Z"), ("A", 1)));
        Refused("2 dimensions", () => Small.Encode(1));
        Refused("'B' must fit in 6 bits", () => Small.Encode(1, 64));
        Refused("'A' must fit in 6 bits", () => Small.All.Range("A", 1, 64));
        Refused("'Z' is not a dimension", () => Small.All.Point("Z", 1));
        Refused("at most 12 bits", () => Small.All.Match(4096));
        Refused("another KeyCurve", () => store.Explain(new KeyCurve(CubeLayout.Interleaved, ("A", 1)).All));
        Refused("no partitions", () => new OrderedStore<int>(Small, () => null));
        Refused("Partition 1 does not start after", () => new OrderedStore<int>(Small, () => null, new(0, 9, 1), new(9, 20, 1)));
        Refused("beyond the curve", () => new OrderedStore<int>(Small, () => null, new KeyPartition(0, 4096, 1)));
        Refused("above 0 and finite", () => store with { ScanToSeek = double.NaN });
        Refused("from 0 to 128", () => store with { Threshold = -1 });

        static void Refused(string cause, Func<object> call) => Assert.That(call, Throws.InstanceOf<ArgumentException>().With.Message.Contains(cause));
    }
}
