using System.Collections.Frozen;
using System.Collections.Immutable;
using System.Collections.ObjectModel;

namespace Grasshopper.Tests.Queries;

public sealed class ContainsTests
{
    private static readonly string[] Names = ["OSLO", "Lima", "Nowhere"];

    private static IEnumerable<ICollection<string>> Collections() =>
    [
        Names,
        Names.ToList(),
        Names.ToHashSet(),
        Names.ToHashSet(StringComparer.OrdinalIgnoreCase),
        Names.ToFrozenSet(),
        Names.ToFrozenSet(StringComparer.OrdinalIgnoreCase),
        Names.ToImmutableArray(),
        Names.ToImmutableHashSet(StringComparer.OrdinalIgnoreCase),
        new SortedSet<string>(Names, StringComparer.OrdinalIgnoreCase),
        new ReadOnlySet<string>(Names.ToHashSet(StringComparer.OrdinalIgnoreCase)),
        new LinkedList<string>(Names),
    ];

    [TestCaseSource(nameof(Collections))]
    public void A_collection_keeps_its_own_idea_of_membership(ICollection<string> cities)
    {
        IEnumerable<string> sequence = cities;
        Sales.Filter(r => cities.Contains(r.City)).Hops();
        Sales.Filter(r => sequence.Contains(r.City)).Hops();
    }

    [Test]
    public void Each_way_to_call_it_hops()
    {
        int[] array = [3, 5, 99];
        byte?[] ratings = [null, 5];
        List<int> list = [.. array];
        List<long> longs = [3, (1L << 32) + 5];
        HashSet<string> set = new(Names, StringComparer.OrdinalIgnoreCase);
        SortedSet<int> sorted = [.. array];
        FrozenSet<int> frozen = array.ToFrozenSet();
        ImmutableArray<int> immutable = [.. array];
        Dictionary<int, string> map = array.ToDictionary(key => key, _ => "");
        Sales.Filter(r => array.Contains(r.Product)).Hops();
        Sales.Filter(r => ratings.Contains(r.Rating)).Hops();
        Sales.Filter(r => new[] { 3, 5 }.Contains(r.Product)).Hops();
        Sales.Filter(r => new List<int> { 3, 5 }.Contains(r.Product)).Hops();
        Sales.Filter(r => list.Contains(r.Product)).Hops();
        Sales.Filter(r => longs.Contains(r.Product)).Hops();
        Sales.Filter(r => set.Contains(r.City)).Hops();
        Sales.Filter(r => sorted.Contains(r.Quantity)).IsVectorized();
        Sales.Filter(r => frozen.Contains(r.Product)).Hops();
        Sales.Filter(r => immutable.Contains(r.Product)).Hops();
        Sales.Filter(r => map.ContainsKey(r.Product)).Hops();
        Sales.Filter(r => Names.Contains(r.City, StringComparer.OrdinalIgnoreCase)).Hops();
        Sales.Filter(r => Enumerable.Range(3, 4).Contains(r.Product)).Hops();
        Sales.Filter(r => list.Select(product => product + 1).Contains(r.Product)).Hops();
        Sales.Filter(r => list.Any(product => product == r.Product)).Hops();
    }

    [Test]
    public void A_collection_is_read_when_the_query_runs()
    {
        List<int> products = [3];
        IQueryable<Sale> query = Sales.Cubes.First().Where(r => products.Contains(r.Product));
        Assert.That(query.Count(), Is.EqualTo(Sales.Rows.Count(r => r.Product == 3)));
        products.Add(4);
        Assert.That(query.Count(), Is.EqualTo(Sales.Rows.Count(r => r.Product is 3 or 4)));
    }

    [Test]
    public void A_null_array_is_an_empty_span_but_a_null_list_throws()
    {
        int[] array = null;
        List<int> list = null;
        IEnumerable<int> sequence = null;
        Sales.Check(q => q.Count(r => array.Contains(r.Product))).Succeeds();
        Sales.Check(q => q.Count(r => list.Contains(r.Product))).Throws<NullReferenceException>();
        Sales.Check(q => q.Count(r => sequence.Contains(r.Product))).Throws<ArgumentNullException>();
        Sales.Check(q => q.Count(r => list == null || list.Contains(r.Product))).Succeeds();
    }

    [Test]
    public void A_million_members_hop()
    {
        int[] array = [.. Enumerable.Range(0, 1_000_000).Select(i => 5 - (2 * i))];
        HashSet<int> set = [.. array];
        IEnumerable<Sale> expected = Sales.Rows.Where(r => r.Product is 1 or 3 or 5);
        Assert.That(Sales.Cubes.First().Where(r => set.Contains(r.Product)).ToList(), Is.EquivalentTo(expected));

        ScanProfile profile = Sales.Cubes.Last().Where(r => array.Contains(r.Product)).Profile();
        Assert.That(profile.RowsMatched, Is.EqualTo(expected.Count()));
        Assert.That(profile.Hops, Is.Positive);
        Assert.That(profile.RowsScanned, Is.LessThan(profile.RowsTotal / 2));
    }

    [Test]
    public void Another_query_can_be_the_collection()
    {
        Sales.Check(q => q.Where(r => r.Id < 50 && q.Where(s => s.Id < 3).Select(s => s.Product).Contains(r.Product))).CanHop().Succeeds();
        Sales.Check(q => q.Where(r => r.Id < 20).Select(r => q.Count(s => s.Product == r.Product))).Succeeds();
    }
}
