namespace Grasshopper.Tests.Queries;

public sealed class ProjectionTests
{
    [Test]
    public void Select_reads_only_the_columns_that_it_names()
    {
        Sales.Check(q => q.Select(r => r.Price)).Reads("Price").Leaves();
        Sales.Check(q => q.Where(r => r.Online).Select(r => new { r.City, Twice = 2 * r.Quantity })).Reads("Online", "City", "Quantity").Leaves();
        Sales.Check(q => q.Select(r => new Line(r.City, r.Product))).Reads("City", "Product");
        Sales.Check(q => q.Select(r => 1)).Reads();
    }

    [Test]
    public void Fewer_columns_mean_fewer_bytes_read()
    {
        foreach (Cube<Sale> cube in Sales.Cubes)
        {
            Assert.That(cube.Select(r => r.Quantity).Profile().BytesRead, Is.Positive.And.LessThan(cube.Profile().BytesRead / 5));
        }
    }

    [Test]
    public void First_Any_and_Take_stop_early()
    {
        Sales.Check(q => q.First(r => r.Quantity == 3)).Scans(0.05);
        Sales.Check(q => q.Any(r => r.Total > 100)).Scans(0.05);
        Sales.Check(q => q.All(r => r.Total > 100)).Scans(0.05);
        Sales.Check(q => q.Where(r => r.Quantity > 3).Select(r => r.Id).Take(10)).Scans(0.05);
        Sales.Check(q => q.Take(0)).Scans(0);
    }

    [Test]
    public void Enumeration_is_lazy_and_each_one_runs_the_query_anew()
    {
        int built = 0;
        Func<int, int> count = id => ++built;
        using Cube<Sale> cube = Cube.Create<Sale>(Tunings.Small.Options());
        IQueryable<int> query = cube.Select(r => count(r.Id));
        cube.AddRange(Sales.Rows);
        Assert.That(query.AsEnumerable().Take(3).ToList(), Is.EqualTo([1, 2, 3]));
        Assert.That(built, Is.EqualTo(3));

        cube.Add(Sales.Rows[0]);
        Assert.That(query.ToList(), Has.Count.EqualTo(Sales.Rows.Length + 1));
    }

    [Test]
    public void A_filter_hops_through_a_transparent_projection()
    {
        Sales.Check(q => q.Select(r => r.Product).Where(product => product < 5)).Hops();
        Sales.Check(q => q.Select(r => new { Sale = r, r.Day.Month }).Where(x => x.Month == 2 && x.Sale.Online).Select(x => x.Sale.Id)).Hops();
        Sales.Check(q => q.Select(r => new Card { Product = r.Product }).Where(card => card.Product < 5)).Hops();
        Sales.Check(q => from sale in q let month = sale.Day.Month where month == 2 select sale.Id).Hops();
    }

    [Test]
    public void A_member_with_logic_of_its_own_is_not_looked_through()
    {
        Sales.Check(q => q.Select(r => new Card { Capped = r.Product }).Count(card => card.Capped == 10)).CannotHop();
        Sales.Check(q => q.Select(r => new Card { Product = r.Product, Capped = r.Quantity }).Count(card => card.Product == -1)).CannotHop();
        Sales.Check(q => q.Select(r => new Card { Product = r.Product }).Count(card => card.Stock == 7));
        Sales.Check(q => q.Select(r => new Line(r.City, r.Product)).Count(line => line.Product == 10)).CannotHop();
    }

    [Test]
    public void Each_row_gets_its_own_new_objects()
    {
        Cube<Sale> cube = Sales.Cubes.First();
        Assert.That(cube.Select(r => new { Items = new List<int>() }).Take(20).AsEnumerable().Select(x => x.Items).Distinct().Count(), Is.EqualTo(20));
        Sales.Check(q => q.Select(r => new { A = r, B = r }).Count(x => ReferenceEquals(x.A, x.B)));
    }

    [Test]
    public void A_query_over_an_interface_or_a_base_type_hops()
    {
        Sales.Check(q => ((IQueryable<INumbered>)q).Sum(r => r.Id)).Reads("Id");
        using Cube<Schema.RowTypes.Positional> cube = Cube.Create<Schema.RowTypes.Positional>();
        cube.AddRange([new("Oslo", 1), new("Lima", 2)]);
        Assert.That(InOslo(cube).Single().Amount, Is.EqualTo(1));
        Assert.That(InOslo(cube).Explain().CanHop);
        Assert.That(InOslo<Schema.RowTypes.IPlaced>(cube).Count(), Is.EqualTo(1));
    }

    [Test]
    public void A_member_that_is_read_through_a_projection_keeps_its_own_type() =>
        Sales.Check(q => q.Select(r => new Crate { Content = r.City }).Select(crate => crate.Content is int ? (int)crate.Content : 0));

    [Test]
    public void Reading_one_member_of_a_new_object_still_computes_the_others() =>
        Sales.Check(q => q.Select(r => new { Share = 6 / r.Quantity, r.Id }.Id));

    private static IQueryable<T> InOslo<T>(IQueryable<T> rows)
        where T : Schema.RowTypes.IPlaced => rows.Where(r => r.City == "Oslo");

    private sealed record Line(string City, int Product)
    {
        public int Product { get; } = Product + 1;
    }

    private sealed class Crate
    {
        public object Content { get; set; }
    }

    private sealed class Card
    {
        public int Product { get; set; }

        public int Stock { get; set; } = 7;

        public int Capped
        {
            get;
            set => (field, Product) = (Math.Min(value, 10), -1);
        }
    }
}
