namespace Grasshopper.Tests.Queries;

public sealed class TopTests
{
    [Test]
    public void The_first_rows_of_an_order_skip_blocks_by_their_bounds()
    {
        Sales.Check(q => q.OrderByDescending(r => r.Price).Take(3)).PushesDown("Top").Scans(0.3);
        Sales.Check(q => q.OrderBy(r => r.Day).ThenByDescending(r => r.Id).Skip(2).Take(3)).PushesDown("Top").Scans(0.4);
        Sales.Check(q => q.OrderBy(r => r.Price).First()).PushesDown("Top").Scans(0.3);
        Sales.Check(q => q.MinBy(r => r.Price)).PushesDown("Top").Scans(0.3);
        Sales.Check(q => q.Where(r => r.Online).MaxBy(r => r.Id)).Hops().PushesDown("Top").Scans(0.3);
    }

    [Test]
    public void Any_key_can_order_them()
    {
        Sales.Check(q => q.OrderBy(r => r.City).ThenBy(r => r.Id).Take(600)).PushesDown("Top");
        Sales.Check(q => q.OrderBy(r => r.Points).ThenBy(r => r.Id).Take(10)).PushesDown("Top");
        Sales.Check(q => q.OrderByDescending(r => r.Price * r.Quantity).Take(10)).PushesDown("Top");
        Sales.Check(q => q.OrderBy(r => r.Total).ThenByDescending(r => r.Note).Take(300)).PushesDown("Top");
        Sales.Check(q => q.OrderBy(r => r.Id).OrderBy(r => r.Online).Take(10));
        Sales.Check(q => q.Select(r => r.Price).OrderDescending().Take(10)).PushesDown("Top").Reads("Price");
        Sales.Check(q => q.OrderBy(r => r.City, StringComparer.Ordinal).ThenBy(r => r.Id).Take(600));
        Sales.Check(q => q.OrderBy(r => new { r.Id }).Take(2)).Throws<ArgumentException>();
        Sales.Check(q => q.OrderBy(r => new { r.Id })).Throws<InvalidOperationException>();
    }

    [Test]
    public void A_projection_before_or_after_the_limit_reads_only_its_columns()
    {
        Sales.Check(q => q.OrderBy(r => r.Id).Select(r => r.City).Take(5)).PushesDown("Top").Reads("Id", "City");
        Sales.Check(q => q.OrderBy(r => r.Id).Take(5).Select(r => r.City)).PushesDown("Top").Reads("Id", "City");
    }

    [Test]
    public void Pages_of_tied_rows_neither_overlap_nor_miss_any()
    {
        foreach (Cube<Sale> cube in Sales.Cubes)
        {
            IEnumerable<int> pages = Enumerable.Range(0, 7).SelectMany(page => cube.OrderBy(r => r.Quantity).Skip(300 * page).Take(300).Select(r => r.Id));
            Assert.That(pages.Order(), Is.EqualTo(Enumerable.Range(0, Sales.Rows.Length)));
        }
    }

    [Test]
    public void Limits_at_the_edges([Values(-1, 0, 3, 1999, int.MaxValue)] int skip, [Values(-1, 0, 2, int.MaxValue)] int take)
    {
        Sales.Check(q => q.OrderBy(r => r.Id).Skip(skip).Take(take).Select(r => r.Id));
        Sales.Check(q => q.OrderBy(r => r.Id).Take(take).Skip(skip).Select(r => r.Id));
        Sales.Check(q => q.Skip(skip).Take(take).Count());
    }

    [Test]
    public void Operators_after_a_limit_see_only_its_rows()
    {
        Sales.Check(q => q.OrderBy(r => r.Id).Take(50).Where(r => r.Online));
        Sales.Check(q => q.OrderBy(r => r.Id).Take(50).OrderBy(r => r.Price).Take(5));
        Sales.Check(q => q.OrderBy(r => r.Id).Take(50).Take(70).Skip(5).Skip(5).Sum(r => r.Price));
        Sales.Check(q => q.OrderBy(r => r.Id).Skip(50).Max(r => r.Id - r.Product));
        Sales.Check(q => q.OrderBy(r => r.Id).Skip(50).First(r => r.Online));
        Sales.Check(q => q.OrderBy(r => r.Id).Take(50).Last());
        Sales.Check(q => q.OrderBy(r => r.Id).Take(50).Select(r => r.City).Distinct());
        Sales.Check(q => q.Take(0).Any());
    }

    [Test]
    public void MinBy_and_MaxBy_pass_over_null_keys()
    {
        Sales.Check(q => q.MinBy(r => r.Points)).PushesDown("Top");
        Sales.Check(q => q.MinBy(r => r.City)).PushesDown("Top");
        Sales.Check(q => q.Where(r => r.Points == null).MaxBy(r => r.Points) != null);
        Sales.Check(q => q.Where(r => r.Product > 99).MinBy(r => r.Price)).Succeeds();
        Sales.Check(q => q.Where(r => r.Product > 99).Select(r => r.Id).MinBy(id => -id)).Throws<InvalidOperationException>();
    }
}
