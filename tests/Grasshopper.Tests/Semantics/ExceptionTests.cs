namespace Grasshopper.Tests.Semantics;

/// <summary>Pushing work down changes which lambdas run on which rows. That must neither add an exception nor lose one.</summary>
public sealed class ExceptionTests
{
    [Test]
    public void A_projected_value_throws_even_if_nothing_uses_it()
    {
        Sales.Check(q => q.Select(r => 1 / r.Quantity).Count()).PushesDown("Count").Throws<DivideByZeroException>();
        Sales.Check(q => q.Select(r => new { r.Price, Share = 1 / r.Quantity }).Sum(x => x.Price)).PushesDown("Sum").Throws<DivideByZeroException>();
        Sales.Check(q => q.Select(r => new { r.Id, Share = 1 / r.Quantity }).Where(x => x.Id > 5).Select(x => x.Id)).Throws<DivideByZeroException>();
        Sales.Check(q => q.Select(r => new { r.City, Share = 1 / r.Quantity }).GroupBy(x => x.City).Select(g => g.Count())).Throws<DivideByZeroException>();
        Sales.Check(q => q.GroupBy(r => r.City, r => 1 / r.Quantity).Select(g => g.Count())).Throws<DivideByZeroException>();
        Sales.Check(q => q.GroupBy(r => r.City).Select(g => g.Select(r => 1 / r.Quantity).Count())).Throws<DivideByZeroException>();
        Sales.Check(q => q.Select(r => new { r.Note, Share = 1 / r.Quantity }).OrderBy(x => x.Note).Take(1).Select(x => x.Note)).Throws<DivideByZeroException>();
        Sales.Check(q => q.OrderBy(r => 1 / r.Quantity).Sum(r => r.Price)).Throws<DivideByZeroException>();
    }

    [Test]
    public void A_value_that_cannot_throw_is_not_computed() =>
        Sales.Check(q => q.Select(r => new { r.Price, r.Day.Month, Heavy = r.Weight * 2 > r.Product % 3 }).Sum(x => x.Price)).Reads("Price");

    [Test]
    public void A_value_that_is_used_twice_is_computed_once()
    {
        int calls = 0;
        Func<int, int> count = id => ++calls;
        _ = Sales.Cubes.First().Select(r => new { Number = count(r.Id) }).Sum(x => x.Number - x.Number);
        Assert.That(calls, Is.EqualTo(Sales.Rows.Length));
    }

    [Test]
    public void The_first_exception_of_a_row_is_linqs() => Sales
        .Check(q => q.Where(r => r.Quantity == 0 && r.City == null).Select(r => new { Share = 1 / r.Quantity, r.City.Length }).Where(x => x.Length > x.Share))
        .Throws<DivideByZeroException>();

    [Test]
    public void A_lambda_that_linq_would_not_run_does_not_throw()
    {
        Sales.Check(q => q.OrderBy(r => 1 / r.Quantity).Count()).Succeeds();
        Sales.Check(q => q.OrderBy(r => 1 / r.Quantity).Take(0)).Succeeds();
        Sales.Check(q => q.OrderByDescending(r => r.Quantity).Any(r => r.Id / r.Quantity >= 0)).Succeeds();
        Sales.Check(q => q.OrderByDescending(r => r.Quantity).All(r => r.Id / r.Quantity < 0)).Succeeds();
        Sales.Check(q => q.OrderBy(r => r.Quantity).Select(r => 1 / r.Quantity).Last()).Succeeds();
        Sales.Check(q => q.OrderBy(r => r.Quantity).Select(r => 1 / r.Quantity).ElementAt(1000)).Succeeds();
        Sales.Check(q => q.OrderBy(r => r.Quantity).Skip(1000).Select(r => 1 / r.Quantity)).Succeeds();
        Sales.Check(q => q.Skip(5000).Select(r => 1 / r.Quantity)).Succeeds();
        Sales.Check(q => q.Where(r => r.City.Length > 0).GroupBy(r => r.Product).Select(g => g.Count()).Take(0)).Succeeds();
        Sales.Check(q => q.Where(r => r.City.Length > 0 && r.Total < -999).Select(r => 1 / r.Quantity).Take(2).Skip(5)).Succeeds();
        Sales.Check(q => q.CountBy(r => r.City, null).Take(0)).Succeeds();
    }

    [Test]
    public void An_order_picks_among_equal_extremes()
    {
        using var rows = Probe.Of(3m, 3.0m, 3.00m);
        rows.Check(q => q.OrderBy(r => r.X.Scale == 1 ? 0 : 1).Min(r => r.M));
        rows.Check(q => q.OrderBy(r => r.X.Scale == 1 ? 0 : 1).Max(r => r.M));
    }
}
