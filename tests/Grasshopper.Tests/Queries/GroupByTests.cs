namespace Grasshopper.Tests.Queries;

public sealed class GroupByTests
{
    [Test]
    public void Groups_of_columns_are_aggregated_in_one_pass()
    {
        Sales.CheckUnordered(q => q.Where(r => r.Product < 9).GroupBy(r => r.City).Select(g => new
        {
            g.Key,
            Rows = g.Count(),
            Long = g.LongCount(),
            Revenue = g.Sum(r => r.Price * r.Quantity),
            Mean = g.Average(r => r.Points),
            First = g.Min(r => r.Day),
            Heaviest = g.Max(r => r.Weight),
        })).Hops().PushesDown("GroupBy").Reads("Product", "City", "Price", "Quantity", "Points", "Day", "Weight");
    }

    [Test]
    public void A_key_can_be_several_columns_a_function_or_a_constant()
    {
        int width = 7;
        Sales.CheckUnordered(q => q.GroupBy(r => new { r.City, r.Rating }).Select(g => new { g.Key.City, g.Key.Rating, N = g.Count() }))
            .PushesDown("GroupBy").Reads("City", "Rating");
        Sales.CheckUnordered(q => q.GroupBy(r => ValueTuple.Create(r.Online, r.Note), (key, rows) => new { key, N = rows.Count() })).PushesDown("GroupBy");
        Sales.CheckUnordered(q => q.GroupBy(r => r.Day.Month).Select(g => new { g.Key, Sum = g.Sum(r => r.Price) })).PushesDown("GroupBy").Reads("Day", "Price");
        Sales.CheckUnordered(q => q.GroupBy(r => new { r.Day.DayOfWeek, Band = r.Product / width }).Select(g => new { g.Key, N = g.Count() })).PushesDown("GroupBy");
        Sales.CheckUnordered(q => q.GroupBy(r => r.Product + r.Quantity).Select(g => new { g.Key, N = g.Count() })).PushesDown("GroupBy");
        Sales.CheckUnordered(q => q.GroupBy(r => r.Id).Select(g => new { g.Key, N = g.Count() })).PushesDown("GroupBy");
        Sales.Check(q => q.GroupBy(r => 1).Select(g => new { N = g.Count(), Sum = g.Sum(r => r.Price) }).Single()).PushesDown("GroupBy").Reads("Price");
        Sales.Check(q => q.Where(r => r.Product > 99).GroupBy(r => 1).Select(g => g.Count())).PushesDown("GroupBy");
    }

    [Test]
    public void Aggregates_can_be_conditional()
    {
        int limit = 5;
        Sales.CheckUnordered(q => q.GroupBy(r => r.City).Select(g => new
        {
            g.Key,
            Large = g.Count(r => r.Quantity > limit),
            Share = 100.0 * g.Count(r => r.Online) / g.Count(),
            Online = g.Where(r => r.Online).Sum(r => r.Price),
            Chosen = g.Sum(r => r.Quantity > limit ? r.Price : 0),
            Guarded = g.Where(r => r.Quantity != 0).Select(r => 100 / r.Quantity).Max(),
            Some = g.Any(r => r.Price > 99.5m),
            Every = g.All(r => r.Price > -0.9m),
        })).Succeeds().PushesDown("GroupBy").Reads("City", "Quantity", "Online", "Price");
    }

    [Test]
    public void Groups_can_be_filtered_ordered_and_cut()
    {
        Sales.Check(q => q.GroupBy(r => r.Product).Select(g => new { g.Key, Sum = g.Sum(r => r.Price) })
            .Where(x => x.Sum > 2000).OrderByDescending(x => x.Sum).Take(5)).PushesDown("GroupBy").Reads("Product", "Price");
        Sales.Check(q => q.GroupBy(r => r.Product).Where(g => g.Count() > 45).OrderBy(g => g.Max(r => r.Weight)).ThenBy(g => g.Key)
            .Skip(1).Take(5).Select(g => new { g.Key, Sum = g.Sum(r => r.Price) })).PushesDown("GroupBy").Reads("Product", "Weight", "Price");
        Sales.Check(q => q.GroupBy(r => r.Product).Count(g => g.Count() > 45)).PushesDown("GroupBy");
        Sales.Check(q => q.GroupBy(r => r.Product).Max(g => g.Sum(r => r.Price))).PushesDown("GroupBy");
    }

    [Test]
    public void Query_syntax_is_pushed_down_too()
    {
        Sales.Check(q =>
            from sale in q
            let revenue = sale.Price * sale.Quantity
            where sale.Product < 9
            group revenue by sale.Day.Month into month
            orderby month.Key
            select new { month.Key, Sum = month.Sum() }).Hops().PushesDown("GroupBy");
        Sales.Check(q =>
            from sale in q
            group sale by sale.Product into product
            let sum = product.Sum(r => r.Price)
            where sum > 2000
            orderby sum
            select new { product.Key, sum, Rows = product.Count() }).PushesDown("GroupBy");
    }

    [Test]
    public void An_aggregate_throws_only_if_its_value_is_asked_for()
    {
        Sales.CheckUnordered(q => q.GroupBy(r => r.Quantity).Where(g => g.Key != 0).Select(g => g.Sum(r => 100 / r.Quantity))).Succeeds();
        Sales.CheckUnordered(q => q.GroupBy(r => r.Online).Select(g => g.Key ? g.Where(r => r.Online).Min(r => r.Price) : 0)).Succeeds();
        Sales.CheckUnordered(q => q.GroupBy(r => r.Online).Where(g => !g.Key).Select(g => g.Sum(r => r.Online ? int.MaxValue : 1))).Succeeds();
        Sales.Check(q => q.GroupBy(r => r.Quantity).Select(g => g.Sum(r => 100 / r.Quantity))).Throws<DivideByZeroException>();
        Sales.Check(q => q.GroupBy(r => r.Online).Select(g => g.Where(r => r.Online).Average(r => r.Price))).Throws<InvalidOperationException>();
        Sales.Check(q => q.GroupBy(r => r.City.Length).Select(g => g.Count())).Throws<NullReferenceException>();
    }

    [Test]
    public void Groups_whose_rows_are_needed_are_left_to_linq()
    {
        Sales.Check(q => q.Where(r => r.Product < 3).GroupBy(r => r.City)).Hops().Leaves("GroupBy");
        Sales.CheckUnordered(q => q.GroupBy(r => r.City).Select(g => g.OrderBy(r => r.Id).First())).Succeeds();
        Sales.CheckUnordered(q => q.GroupBy(r => r.City).Select(g => g.Select(r => r.Product).Distinct().Count())).Succeeds();
        Sales.CheckUnordered(q => q.GroupBy(r => r.Product).Select(g => g.Count(r => r.Quantity < g.Key))).Succeeds();
        Sales.CheckUnordered(q => q.GroupBy(r => r.Day).Select(g => g.Count(r => r.Price > g.Average(s => s.Price)))).Succeeds();
        Sales.CheckUnordered(q => q.GroupBy(r => r.City).Select(g => Enumerable.Range(0, 3).Select(i => g.Count(r => r.Quantity == i)).ToList())).Succeeds();
        Sales.Check(q => q.GroupBy(r => r.City, StringComparer.OrdinalIgnoreCase).Count()).Succeeds();
    }

    [Test]
    public void A_key_without_value_equality_makes_a_group_of_each_row()
    {
        Sales.Check(q => q.GroupBy(r => new[] { r.Product }).Count()).Succeeds();
        Sales.Check(q => q.GroupBy(r => new object()).Count()).Succeeds();
        Sales.Check(q => q.Select(r => new { Items = r.Day.ToString().ToCharArray() }).Distinct().Count()).Succeeds();
    }

    [Test]
    public void CountBy_and_Distinct_are_pushed_down()
    {
        Sales.CheckUnordered(q => q.Where(r => r.Product < 9).CountBy(r => r.Day.Month, null)).Hops().PushesDown("GroupBy").Reads("Product", "Day");
        Sales.CheckUnordered(q => q.CountBy(r => r.City, null)).PushesDown("GroupBy");
        Sales.CheckUnordered(q => q.Select(r => r.City).Distinct()).PushesDown("Distinct").Reads("City");
        Sales.CheckUnordered(q => q.Select(r => new { r.Rating, r.Day.Month }).Distinct()).PushesDown("Distinct").Reads("Rating", "Day");
        Sales.Check(q => q.Select(r => r.Points).Distinct().Count()).PushesDown("Distinct");
        Sales.Check(q => q.Distinct().Count());
    }

    [Test]
    public void Groups_come_in_one_order_whatever_the_threads()
    {
        using Cube<Sale> cube = Cube.Create<Sale>(Tunings.Offsets.Options() with { MaxDegreeOfParallelism = 4 });
        cube.AddRange(Sale.Generate(20_000));
        List<long?> expected = [.. cube.AsEnumerable().Select(r => r.Points).Distinct()];
        for (int run = 0; run < 10; run++)
        {
            Assert.That(cube.GroupBy(r => r.Points).Select(g => g.Key).SequenceEqual(expected));
        }
    }

    [Test]
    public void Groups_of_ordered_rows_keep_that_order()
    {
        Sales.Check(q => q.OrderByDescending(r => r.Id).Select(r => r.Product).Distinct());
        Sales.Check(q => q.OrderBy(r => r.Id).GroupBy(r => r.Product).Select(g => new { g.Key, N = g.Count() }));
        Sales.Check(q => q.OrderBy(r => r.Id).CountBy(r => r.Product, null));
    }
}
