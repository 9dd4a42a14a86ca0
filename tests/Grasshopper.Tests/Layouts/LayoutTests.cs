using Grasshopper.Linq.Segments;
using Grasshopper.Storage.Faster;

namespace Grasshopper.Tests.Layouts;

public sealed class LayoutTests
{
    private static readonly Point[] Rows = Points.Uniform(8000);

    private static IEnumerable<TestCaseData> Orders() =>
    [
        new(CubeLayout.Interleaved, "ABCABCABA"),
        new(CubeLayout.Odometer("C", "A", "B"), "CCAAAABBB"),
        new(CubeLayout.Odometer("B"), "BBBACACAA"),
        new(CubeLayout.Weighted(("A", 2), ("B", 1)), "ABAABABCC"),
        new(CubeLayout.Weighted(("C", 1), ("B", 1)), "CBCBBAAAA"),
        new(CubeLayout.Explicit("C", "A", "C", "C", "B"), "CACBABABA"),
    ];

    [TestCaseSource(nameof(Orders))]
    public void Bits_are_dealt_as_the_layout_says(CubeLayout layout, string expected) =>
        Assert.That(string.Concat(layout.Deal(["A", "B", "C"], [4, 3, 2]).Owners.Select(owner => "ABC"[owner])), Is.EqualTo(expected));

    [Test]
    public void A_layout_is_a_value_that_prints_as_its_call()
    {
        Assert.That(CubeLayout.Odometer("A", "B"), Is.EqualTo(CubeLayout.Odometer(new List<string> { "A", "B" })));
        Assert.That(CubeLayout.Odometer("A", "B").GetHashCode(), Is.EqualTo(CubeLayout.Odometer("A", "B").GetHashCode()));
        Assert.That(CubeLayout.Odometer("A", "B"), Is.Not.EqualTo(CubeLayout.Odometer("B", "A")).And.Not.EqualTo(CubeLayout.Explicit("A", "B")));
        Assert.That(CubeLayout.Weighted(("A", 2), ("B", 1)).ToString(), Is.EqualTo("""Weighted(("A", 2), ("B", 1))"""));
    }

    [Test]
    public void A_malformed_layout_is_refused()
    {
        Assert.That(() => CubeLayout.Odometer(), Throws.ArgumentException.With.Message.Contains("from 1 to 128"));
        Assert.That(() => CubeLayout.Explicit(Enumerable.Repeat("A", int.MaxValue)), Throws.ArgumentException.With.Message.Contains("from 1 to 128"));
        Assert.That(() => CubeLayout.Odometer("A", "A"), Throws.ArgumentException.With.Message.Contains("'A' is named twice"));
        Assert.That(() => CubeLayout.Explicit("A", null), Throws.ArgumentException.With.Message.Contains("null or blank"));
        Assert.That(() => CubeLayout.Weighted(("A", 0)), Throws.ArgumentException.With.Message.Contains("weight of 'A' is 0"));
        Assert.That(() => CubeLayout.Odometer((string[])null), Throws.ArgumentNullException);
    }

    [TestCase("Value")]
    [TestCase("a")]
    public void An_unknown_name_is_refused_before_anything_is_created(string name)
    {
        using Scratch scratch = new();
        CubeOptions options = Points.Options(CubeLayout.Odometer("B", name));
        Assert.That(() => Cube.Create<Point>(options), Throws.ArgumentException.With.Message.Contains($"'{name}'").And.Message.Contains("A, B, C, D"));
        Assert.That(() => FasterCube.Open<Point>(scratch["cube"], options), Throws.ArgumentException);
        Assert.That(scratch["cube"], Does.Not.Exist);
    }

    [TestCase(1 << 20)]
    [TestCase(600)]
    public void An_odometer_favours_its_leading_dimension_in_one_segment_and_across_regions(int segmentRows)
    {
        using Cube<Point> cube = Load(CubeLayout.Odometer("C", "A"), segmentRows);
        Assert.That(cube.Scanned(r => r.C == 20), Is.LessThan(1.5 / 64));
        Assert.That(cube.Scanned(r => r.B == 20), Is.GreaterThan(0.6));
        Assert.That(cube.Segments().Sum(segment => (long)segment.Columns[2].Book.MaxCode + 1), Is.EqualTo(64), "Each value of C lies in one region.");
        Assert.That(cube.Where(r => r.C == 20 && r.A > 99), Is.EquivalentTo(Rows.Where(r => r.C == 20 && r.A > 99)));
    }

    [TestCase(1 << 20)]
    [TestCase(2600)]
    public void A_region_cut_uses_up_a_bit_of_an_explicit_order(int segmentRows)
    {
        using Cube<Point> cube = Load(CubeLayout.Explicit("D", "D", "A", "A", "A", "A", "A", "A", "A", "A"), segmentRows);
        Assert.That(cube.Scanned(r => r.D == 12), Is.InRange(0.18, 0.32));
        Assert.That(cube.Scanned(r => r.A == 12), Is.LessThan(0.02));
    }

    [Test]
    public void Compact_rewrites_what_has_another_layout_and_nothing_else()
    {
        using Scratch scratch = new();
        using (Cube<Point> first = FasterCube.Open<Point>(scratch["cube"], Points.Options()))
        {
            first.AddRange(Rows);
            first.Compact();
        }

        var layout = CubeLayout.Weighted(("D", 3), ("C", 1));
        using (Cube<Point> second = FasterCube.Open<Point>(scratch["cube"], Points.Options(layout)))
        {
            Assert.That(second.Scanned(r => r.D == 7), Is.GreaterThan(0.15));
            second.Compact();
            Assert.That(second.Scanned(r => r.D == 7), Is.LessThan(0.05));
        }

        using Cube<Point> third = FasterCube.Open<Point>(scratch["cube"], Points.Options(layout));
        Segment[] before = third.Segments();
        third.Compact();
        Assert.That(third.Segments(), Is.EqualTo(before));
        third.Add(Rows[0]);
        Assert.That(third.StoredLayouts(), Is.EqualTo([layout]));
    }

    private static Cube<Point> Load(CubeLayout layout, int segmentRows)
    {
        Cube<Point> cube = Cube.Create<Point>(Points.Options(layout, segmentRows));
        cube.AddRange(Rows);
        cube.Compact();
        return cube;
    }
}
