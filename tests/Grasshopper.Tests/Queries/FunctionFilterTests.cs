using System.Security.Cryptography;

namespace Grasshopper.Tests.Queries;

/// <summary>Any pure expression of one dimension is evaluated for each distinct value.</summary>
public sealed class FunctionFilterTests
{
    private static readonly Dictionary<string, string> Regions = new() { ["Oslo"] = "North", ["Bergen"] = "North", ["Lima"] = "South" };

    [Test]
    public void A_function_of_one_dimension_hops()
    {
        Func<int, bool> isSmall = product => product < 4;
        Sales.Filter(r => r.Day.Month == 2).Hops();
        Sales.Filter(r => r.Day.AddDays(3) < new DateOnly(2024, 1, 20)).Hops();
        Sales.Filter(r => r.City != null && r.City.StartsWith("San")).Hops();
        Sales.Filter(r => (r.City ?? "").Split(' ', StringSplitOptions.None).Length == 2).Hops();
        Sales.Filter(r => r.Product * r.Product < 30).Hops();
        Sales.Filter(r => r.Rating.GetValueOrDefault() == 0).Hops();
        Sales.Filter(r => isSmall(r.Product)).Hops();
    }

    [Test]
    public void It_runs_once_for_each_value_of_a_segment_and_not_for_each_row()
    {
        int calls = 0;
        Func<int, bool> isSmall = product => Interlocked.Increment(ref calls) > 0 && product < 4;
        Assert.That(Sales.Cubes.First().Count(r => isSmall(r.Product)), Is.EqualTo(Sales.Rows.Count(r => r.Product < 4)));
        Assert.That(calls, Is.LessThanOrEqualTo(3 * 40));
    }

    [Test]
    public void It_is_right_where_the_values_are_too_many_to_list()
    {
        using var sales = new QueryAsserter<Sale>(Sale.Generate(500).Select(sale => sale with { Product = sale.Id * 4_000_003 }), Tunings.Offsets);
        sales.Filter(r => r.Product % 7 == 3).CanHop();
        sales.Filter(r => r.Product != 0 && 100 / r.Product == 0 && r.Day.Month == 2).CanHop();
    }

    [Test]
    public void It_does_not_throw_on_a_value_that_an_earlier_term_excludes()
    {
        Sales.Filter(r => r.Product != 0 && 100 / r.Product > 20).Hops();
        Sales.Filter(r => r.City != null && Regions.ContainsKey(r.City) && Regions[r.City] == "North").Hops();
        Sales.Check(q => q.Where(r => r.City != null).Count(r => r.City.Length == 4)).Hops().Succeeds();
        Sales.Check(q => q.Count(r => r.City == null || r.City.Length == 4)).Succeeds();
    }

    [Test]
    public void It_does_not_throw_on_a_value_that_another_column_guards()
    {
        using var sales = new QueryAsserter<Sale>(Sale.Generate(500).Select(sale => sale with { Online = sale.City != null, Quantity = sale.Product }));
        sales.Check(q => q.Count(r => r.Online && r.City.Length == 4)).CanHop().Succeeds();
        sales.Check(q => q.Count(r => !r.Online || r.City.Length == 4)).CanHop().Succeeds();
        sales.Check(q => q.Count(r => r.Quantity > 0 && 100 / r.Product > 20)).CanHop().Succeeds();
        sales.Check(q => q.Count(r => r.Total != 0 && 100 / r.Product > 20)).CanHop().Succeeds();
        sales.Check(q => q.Count(r => r.Product > 0 && 100 / r.Quantity > 20)).CanHop().Succeeds();
    }

    [Test]
    public void It_does_not_throw_on_a_value_that_only_deleted_rows_hold()
    {
        using Cube<Sale> cube = Cube.Create<Sale>(Tunings.Small.Options());
        cube.AddRange(Sales.Rows);
        cube.Delete(r => r.City == null);
        Assert.That(cube.Count(r => r.City.Length == 4), Is.EqualTo(Sales.Rows.Count(r => r.City?.Length == 4)));
        Assert.That(cube.GroupBy(r => r.City.Length).Count(), Is.EqualTo(5));
    }

    [Test]
    public void It_throws_where_a_row_that_is_not_skipped_does()
    {
        Sales.Check(q => q.Count(r => r.City.Length == 4)).Throws<NullReferenceException>();
        Sales.Check(q => q.Count(r => r.City != null && Regions[r.City] == "North")).Throws<KeyNotFoundException>();
        Sales.Check(q => q.Count(r => 100 / r.Product > 20 || r.Product == 0)).Throws<DivideByZeroException>();
        Sales.Check(q => q.Count(r => r.City != null & r.City.Length == 4 | r.City == null)).Throws<NullReferenceException>();
        Sales.Check(q => q.Count(r => r.Rating.Value > 3)).Throws<InvalidOperationException>();
        Sales.Check(q => q.Count(r => (int)r.Rating > 3)).Throws<InvalidOperationException>();
    }

    [Test]
    public void A_guard_protects_a_captured_value()
    {
        Sale example = null;
        Sales.Check(q => q.Count(r => example == null || r.Day == example.Day)).CanHop().Succeeds();
        Sales.Check(q => q.Count(r => example != null && r.Day == example.Day)).CanHop().Succeeds();
        Sales.Check(q => q.Count(r => r.Product == 99 && r.Day == example.Day)).Succeeds();
        Sales.Check(q => q.Count(r => r.Total > 9999 && r.Day == example.Day)).Succeeds();
        Sales.Check(q => q.Where(r => r.Product == 99).Sum(r => r.Price * example.Price)).Succeeds();
        Sales.Check(q => q.Count(r => r.Day == example.Day)).Throws<NullReferenceException>();
    }

    [Test]
    public void Impure_calls_run_for_each_row()
    {
        var random = new Random(1);
        Cube<Sale> cube = Sales.Cubes.First();
        IQueryable<Sale>[] halves =
        [
            cube.Where(r => random.Next(2) == 0),
            cube.Where(r => r.Online == (Random.Shared.Next(2) == 0)),
            cube.Where(r => r.Online == (RandomNumberGenerator.GetInt32(2) == 0)),
            cube.Where(r => Guid.NewGuid().ToByteArray()[0] < 128),
            cube.Select(r => new { Row = r, Coin = random.Next(2) }).Where(x => x.Coin == 0 && x.Coin < 1).Select(x => x.Row),
        ];
        foreach (IQueryable<Sale> half in halves)
        {
            // Ten standard deviations either way, among the rows that share one value.
            Assert.That(half.AsEnumerable().Count(r => r.Online), Is.EqualTo(Sales.Rows.Count(r => r.Online) / 2).Within(160));
            Assert.That(half.Explain().CanHop, Is.False);
        }

        Assert.That(cube.Select(r => Guid.NewGuid()).Distinct().Count(), Is.EqualTo(Sales.Rows.Length));
        Assert.That(cube.GroupBy(r => Guid.NewGuid()).Count(), Is.EqualTo(Sales.Rows.Length));
    }
}
