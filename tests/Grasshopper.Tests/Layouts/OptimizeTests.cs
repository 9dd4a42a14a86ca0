using System.Linq.Expressions;
using Grasshopper.Linq.Segments;

namespace Grasshopper.Tests.Layouts;

public sealed class OptimizeTests
{
    private static readonly Point[] Rows = Points.Uniform(8000);

    [Test]
    public void Three_of_sixteen_dimensions_get_the_senior_bits()
    {
        Random random = new(5);
        using Cube<Wide> cube = Cube.Create<Wide>(Points.Options() with { Tuning = Points.Small with { BlockRows = 4 } });
        cube.AddRange(Enumerable.Range(0, 20_000).Select(_ => Wide.Of(random)));
        Expression<Func<Wide, bool>>[] queries = [.. Enumerable.Range(0, 120).Select(i => Wide.Filter(random, i))];
        Array.ForEach(queries[..60], filter => _ = cube.Count(filter));
        int[] answers = [.. queries[60..].Select(filter => cube.Count(filter))];
        double before = queries[..60].Average(filter => cube.Scanned(filter));

        LayoutAdvice advice = cube.Optimize();
        Expression<Func<Wide, bool>>[] unseen = [.. Enumerable.Range(0, 60).Select(i => Wide.Filter(random, i))];
        double after = unseen.Average(filter => cube.Scanned(filter));
        Assert.That(advice.IsWorthwhile);
        Assert.That(advice.Layout.Turns.Distinct(), Is.EquivalentTo(["B", "E", "I"]));
        Assert.That(after, Is.LessThan(before / 10));
        Assert.That(queries[60..].Select(filter => cube.Count(filter)), Is.EqualTo(answers));
    }

    [Test]
    public void Advice_changes_nothing_and_its_estimates_are_close()
    {
        using Cube<Point> cube = Load();
        Segment[] segments = cube.Segments();
        double before = Enumerable.Range(0, 40).Average(i => cube.Scanned(r => r.A >= 5 * i && r.A < (5 * i) + 25));
        LayoutAdvice advice = cube.AdviseLayout();
        Assert.That(cube.Segments(), Is.EqualTo(segments));
        Assert.That(advice.Queries, Is.EqualTo(40));
        Assert.That(advice.RowsScannedBefore, Is.EqualTo(before * Rows.Length).Within(25).Percent);

        using Cube<Point> advised = Load(advice.Layout);
        Assert.That(advice.RowsScannedAfter, Is.EqualTo(advised.Scanned(r => r.A >= 100 && r.A < 125) * Rows.Length).Within(25).Percent);
        Assert.That(cube.Optimize().Layout, Is.EqualTo(advice.Layout));
    }

    [Test]
    public void Nothing_is_rewritten_for_a_small_gain()
    {
        using Cube<Point> cube = Load(), empty = Cube.Create<Point>();
        Segment[] segments = cube.Segments();
        Assert.That(cube.Optimize(), Has.Property("IsWorthwhile").False.And.Property("Queries").Zero);
        for (int i = 0; i < 20; i++)
        {
            _ = cube.Count(r => r.A == i) + cube.Count(r => r.B == i) + cube.Count(r => r.C == i) + cube.Count(r => r.D == i) + empty.Count(r => r.A == i);
        }

        Assert.That(cube.Optimize(), Has.Property("IsWorthwhile").False.And.Property("Queries").EqualTo(80));
        Assert.That(cube.Segments(), Is.EqualTo(segments));
        Assert.That(empty.Optimize().IsWorthwhile, Is.False);
    }

    [TestCase(1 << 20)]
    [TestCase(600)]
    public void A_learned_layout_is_stable_under_the_same_workload(int segmentRows)
    {
        using Cube<Point> cube = Load(segmentRows: segmentRows);
        Serve(20);
        LayoutAdvice first = cube.Optimize();
        Serve(150);
        LayoutAdvice second = cube.Optimize();
        Assert.That((first.IsWorthwhile, second.IsWorthwhile), Is.EqualTo((true, false)), $"{first}\n{second}");

        void Serve(int rounds) => _ = Enumerable.Range(0, rounds).Sum(i => cube.Count(r => r.D == i % 32) + cube.Count(r => r.C >= i % 50 && r.C < (i % 50) + 6));
    }

    [Test]
    public void Sets_unions_and_functions_are_learned_from()
    {
        int[] members = [3, 40, 77, 90, 111, 125, 9, 58];
        (Expression<Func<Point, bool>> Filter, string[] Used)[] workloads =
            [(r => members.Contains(r.B), ["B"]), (r => r.C == 5 || r.A == 9, ["A", "C"]), (r => r.C / 2 == 7 && r.Value > 10, ["C"])];
        foreach ((Expression<Func<Point, bool>> filter, string[] used) in workloads)
        {
            using Cube<Point> cube = Load();
            double before = Enumerable.Range(0, 10).Average(_ => cube.Scanned(filter));
            Assert.That(cube.Optimize().Layout.Turns.Distinct(), Is.EquivalentTo(used), $"{filter}");
            Assert.That(cube.Scanned(filter), Is.LessThan(before / 2), $"{filter}");
        }
    }

    [Test]
    public void A_child_is_learned_with_its_parent()
    {
        using Cube<HierarchyTests.Visit> cube = Cube.Create<HierarchyTests.Visit>(Points.Options(CubeLayout.Odometer("Day")));
        cube.AddRange(Rows.Select(r => new HierarchyTests.Visit($"C{r.A % 4}", r.A % 32, r.A, r.B, r.Value)));
        Assert.That(cube.Scanned(r => r.City == 77), Is.GreaterThan(0.1));
        Assert.That(cube.Optimize().Layout.Turns.Distinct(), Is.EqualTo(["Country", "State", "City"]));
        Assert.That(cube.Scanned(r => r.City == 77), Is.LessThan(0.01));
    }

    [Test]
    public void The_summary_is_bounded_and_counts_only_queries_that_filter_on_a_dimension()
    {
        using Cube<Point> cube = Load(segmentRows: 2000);
        cube.Delete(r => r.A == 1);
        cube.Compact();
        _ = cube.Count() + cube.Count(r => r.Value > 5);
        cube.Where(r => r.A == 2).Explain();
        Assert.That(cube.AdviseLayout().Queries, Is.Zero);

        Parallel.For(0, 2000, i => _ = cube.Count(r => r.D == i % 32));
        Assert.That(cube.AdviseLayout().Queries, Is.EqualTo(512));
    }

    [Test]
    public async Task Queries_and_writes_go_on_during_the_rewrite_and_cancelling_it_changes_nothing()
    {
        using Cube<Point> cube = Load();
        _ = cube.Count(r => r.B == 5);
        using CancellationTokenSource stop = new();
        Assert.That(() => cube.Optimize(new Reports(_ => stop.Cancel()), stop.Token), Throws.InstanceOf<OperationCanceledException>());
        cube.Add(Rows[0]);
        Assert.That(cube.StoredLayouts(), Is.EqualTo([CubeLayout.Interleaved]));

        (long done, int deletes) = (0, 0);
        LayoutAdvice advice = await cube.OptimizeAsync(new Reports(rows =>
        {
            done = rows;
            int gone = deletes++;
            cube.Delete(r => r.Value == gone);
            Assert.That(cube.Count(), Is.EqualTo(Rows.Length - deletes));
        }));
        Assert.That(done, Is.EqualTo(Rows.Length + 1));
        Assert.That(cube.StoredLayouts(), Is.EqualTo([advice.Layout]));
        Assert.That(cube.OrderBy(r => r.Value).ToList().SequenceEqual(Rows[deletes..]));
    }

    private static Cube<Point> Load(CubeLayout layout = null, int segmentRows = 1 << 20)
    {
        Cube<Point> cube = Cube.Create<Point>(Points.Options(layout, segmentRows));
        cube.AddRange(Rows);
        cube.Compact();
        return cube;
    }

    public sealed record Wide(
        [Dimension] int A, [Dimension] int B, [Dimension] int C, [Dimension] int D, [Dimension] int E, [Dimension] int F, [Dimension] int G, [Dimension] int H,
        [Dimension] int I, [Dimension] int J, [Dimension] int K, [Dimension] int L, [Dimension] int M, [Dimension] int N, [Dimension] int O, [Dimension] int P)
    {
        public static Wide Of(Random r) => new(
            r.Next(1 << 14), r.Next(1 << 13), r.Next(1 << 12), r.Next(1 << 11), r.Next(1 << 10), r.Next(512), r.Next(256), r.Next(256),
            r.Next(128), r.Next(64), r.Next(32), r.Next(16), r.Next(8), r.Next(8), r.Next(4), r.Next(2));

        public static Expression<Func<Wide, bool>> Filter(Random random, int kind)
        {
            (int b, int e, int[] set) = (random.Next(8000), random.Next(1024), [random.Next(128), random.Next(128)]);
            return (kind % 3) switch
            {
                0 => r => r.B >= b && r.B < b + 200 && r.E == e,
                1 => r => r.E == e && set.Contains(r.I),
                _ => r => r.B >= b && r.B < b + 200 && r.E >= e && r.E < e + 50 && set.Contains(r.I),
            };
        }
    }

    private sealed class Reports(Action<long> report) : IProgress<long>
    {
        public void Report(long value) => report(value);
    }
}
