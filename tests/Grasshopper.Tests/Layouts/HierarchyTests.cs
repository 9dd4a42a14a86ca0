using System.Linq.Expressions;
using Grasshopper.Linq.Segments;
using Grasshopper.Storage.Faster;

namespace Grasshopper.Tests.Layouts;

public sealed class HierarchyTests
{
    private static readonly Expression<Func<Visit, bool>>[] Filters =
    [
        r => r.City == 7,
        r => r.City == null,
        r => r.City != 7,
        r => r.City >= 40 && r.City < 45,
        r => r.City % 16 == 3 && r.Day < 50,
        r => r.City == 7 && r.State == 7,
        r => r.City == 7 && r.State == 8,
        r => r.City == 7 && r.Country != "C3",
        r => r.City == 9 || r.State == 3,
        r => (r.City == 9 && r.State == 1) || (r.City == 10 && r.Country == "C2"),
        r => r.State == 5 && r.Day > 20,
        r => r.Country == "C1" && !(r.City > 100),
    ];

    // 4 countries of 8 states of 8 cities, with the children of a parent far apart in their own order.
    private static Visit[] Visits(double strays = 0, int cities = 256)
    {
        Random random = new(1);
        return [.. Enumerable.Range(0, 12_000).Select(i =>
        {
            int city = random.Next(cities), state = random.NextDouble() < strays ? random.Next(32) : city % 32;
            return new Visit($"C{(random.NextDouble() < strays ? random.Next(4) : state % 4)}", state, city == 0 ? null : city, random.Next(100), i);
        })];
    }

    [Test]
    public void A_child_spends_bits_only_on_its_rank_and_after_its_ancestors()
    {
        using Cube<Visit> cube = Load(Visits(), Points.Options());
        SegmentKey key = cube.Segments().Single().Key;
        string bits = string.Concat(key.Layout.Owners.Select(owner => "NSCD"[key.Columns[owner]]));
        Assert.That(bits.TrimEnd('D'), Is.EqualTo("NDNSSDSCCDC"));
    }

    [TestCase(1 << 20)]
    [TestCase(2000)]
    public void Filters_on_every_level_scan_fewer_rows_than_without_the_hierarchy(int segmentRows)
    {
        Visit[] rows = Visits();
        using Cube<Visit> nested = Load(rows, Points.Options(segmentRows: segmentRows));
        using Cube<Flat> flat = Load(rows.Select(r => new Flat(r.Country, r.State, r.City, r.Day, r.Id)), Points.Options(segmentRows: segmentRows));
        double Mean(int values, Func<int, double> share) => Enumerable.Range(1, values - 1).Average(share);

        Assert.That(Mean(64, city => nested.Scanned(r => r.City == city)), Is.LessThan(0.012).And.LessThan(Mean(64, city => flat.Scanned(r => r.City == city))));
        Assert.That(Mean(32, state => nested.Scanned(r => r.State == state)), Is.LessThan(0.04).And.LessThan(Mean(32, state => flat.Scanned(r => r.State == state))));
        Assert.That(nested.Where(r => r.City == 77).WithStrategy(ScanStrategy.Frog).Profile().Hops, Is.Positive);
    }

    [TestCase(0, 256)]
    [TestCase(0.002, 256)]
    [TestCase(1, 48)]
    [TestCase(1, 256)]
    [TestCase(0, 1_000_000)]
    public void Answers_are_right_however_the_data_breaks_the_hierarchy(double strays, int cities)
    {
        using Scratch scratch = new();
        Visit[] rows = Visits(strays, cities);
        CubeOptions options = Points.Options() with { MemoryBudget = 1 << 20 };
        using (Cube<Visit> first = FasterCube.Open<Visit>(scratch["cube"], options))
        {
            first.AddRange(rows[300..]);
            first.Compact();
            first.AddRange(rows[..300]);
        }

        using Cube<Visit> cube = FasterCube.Open<Visit>(scratch["cube"], options);
        foreach (Expression<Func<Visit, bool>> filter in Filters)
        {
            int[] expected = [.. rows.Where(filter.Compile()).Select(r => r.Id)];
            foreach (ScanStrategy strategy in Enum.GetValues<ScanStrategy>())
            {
                Assert.That(cube.WithStrategy(strategy).Where(filter).Select(r => r.Id).ToList().Order().SequenceEqual(expected), $"{filter}, {strategy}");
                Assert.That(cube.WithStrategy(strategy).Count(filter), Is.EqualTo(expected.Length), $"{filter}, {strategy}");
            }
        }
    }

    [Test]
    public void A_city_in_two_states_costs_the_scan_of_two_cities()
    {
        using Cube<Visit> cube = Load(Visits().Select(r => r.City == 200 ? r with { City = 7 } : r), Points.Options());
        Assert.That(cube.Where(r => r.City == 7).Select(r => r.State).Distinct(), Is.EquivalentTo([7, 8]));
        Assert.That(cube.Scanned(r => r.City == 7), Is.LessThan(0.03));
    }

    [Test]
    public void A_nearly_unique_child_gets_no_table_and_still_hops()
    {
        using Cube<Visit> cube = Load(Visits(cities: 1_000_000), Points.Options());
        SegmentKey key = cube.Segments().Single().Key;
        Assert.That(key.RanksOf(Array.IndexOf(key.Columns, 2)), Is.Null);
        Assert.That(key.RanksOf(Array.IndexOf(key.Columns, 1)), Is.Not.Null);
        Assert.That(cube.Scanned(r => r.City > 500_000 && r.City < 510_000), Is.LessThan(0.3));
    }

    [Test]
    public void A_hierarchy_can_be_declared_and_withdrawn_on_stored_data()
    {
        using Scratch scratch = new();
        Visit[] rows = Visits();
        using (Cube<Flat> flat = FasterCube.Open<Flat>(scratch["cube"], Points.Options()))
        {
            flat.AddRange(rows.Select(r => new Flat(r.Country, r.State, r.City, r.Day, r.Id)));
        }

        using (Cube<Visit> nested = FasterCube.Open<Visit>(scratch["cube"], Points.Options()))
        {
            Assert.That(nested.Segments().Single().Key.HasRanks, Is.False);
            nested.Compact();
            Assert.That(nested.Segments().Single().Key.HasRanks, Is.True);
        }

        using Cube<Flat> again = FasterCube.Open<Flat>(scratch["cube"], Points.Options());
        Assert.That(again.Count(r => r.City == 7), Is.EqualTo(rows.Count(r => r.City == 7)));
        again.Compact();
        Assert.That(again.Segments().Single().Key.HasRanks, Is.False);
    }

    [Test]
    public void A_bad_declaration_is_refused()
    {
        Assert.That(() => Cube.Create<Unknown>(), Throws.TypeOf<CubeSchemaException>().With.Message.Contains("within 'Stat', which is not one of its"));
        Assert.That(() => Cube.Create<Measure>(), Throws.TypeOf<CubeSchemaException>().With.Message.Contains("within 'State', which is not a dimension"));
        Assert.That(() => Cube.Create<Cycle>(), Throws.TypeOf<CubeSchemaException>().With.Message.Contains("'B' lies within itself"));
    }

    private static Cube<T> Load<T>(IEnumerable<T> rows, CubeOptions options)
    {
        Cube<T> cube = Cube.Create<T>(options);
        cube.AddRange(rows);
        cube.Compact();
        return cube;
    }

    public sealed record Visit(
        [Dimension] string Country, [Dimension(Within = nameof(Visit.Country))] int State, [Dimension(Within = nameof(Visit.State))] int? City, [Dimension] int Day, int Id);

    public sealed record Flat([Dimension] string Country, [Dimension] int State, [Dimension] int? City, [Dimension] int Day, int Id);

    public sealed record Unknown([Dimension] int State, [Dimension(Within = "Stat")] int City);

    public sealed record Measure(int State, [Dimension(Within = "State")] int City);

    public sealed record Cycle([Dimension(Within = "B")] int A, [Dimension(Within = "C")] int B, [Dimension(Within = "B")] int C);
}
