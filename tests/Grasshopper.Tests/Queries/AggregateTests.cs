namespace Grasshopper.Tests.Queries;

public sealed class AggregateTests
{
    [Test]
    public void Aggregates_of_a_column_read_only_that_column_and_the_filter()
    {
        Sales.Check(q => q.Where(r => r.Product < 9).Count()).Hops().PushesDown("Count").Reads("Product").Leaves();
        Sales.Check(q => q.Where(r => r.Product < 9).Sum(r => r.Price)).Hops().PushesDown("Sum").Reads("Product", "Price").Leaves();
        Sales.Check(q => q.Where(r => r.Product < 9).Select(r => r.Points).Sum()).PushesDown("Sum").Reads("Product", "Points").Leaves();
        Sales.Check(q => q.Where(r => r.Product < 9).Average(r => r.Weight)).PushesDown("Average").Reads("Product", "Weight").Leaves();
        Sales.Check(q => q.Where(r => r.Product < 9).Min(r => r.Day)).PushesDown("Min").Reads("Product", "Day").Leaves();
        Sales.Check(q => q.Where(r => r.Product < 9).Select(r => r.Note).Max()).PushesDown("Max").Reads("Product", "Note").Leaves();
        Sales.Check(q => q.Where(r => r.Product < 9).All(r => r.Quantity < 10)).PushesDown("Any").Reads("Product", "Quantity").Leaves();
    }

    [Test]
    public void Whole_blocks_are_answered_from_their_statistics()
    {
        Sales.Check(q => q.Count()).Scans(0.3);
        Sales.Check(q => q.Sum(r => r.Price)).Scans(0.3);
        Sales.Check(q => q.Average(r => r.Points)).Scans(0.3);
        Sales.Check(q => q.Max(r => r.Quantity)).Scans(0.3);
    }

    [Test]
    public void Aggregates_of_arithmetic_are_pushed_down()
    {
        decimal tax = 1.25m;
        Sales.Check(q => q.Sum(r => r.Price * r.Quantity)).PushesDown("Sum").Reads("Price", "Quantity").Leaves();
        Sales.Check(q => q.Sum(r => r.Price * tax)).PushesDown("Sum").Reads("Price");
        Sales.Check(q => q.Sum(r => (long)r.Quantity)).PushesDown("Sum").Reads("Quantity");
        Sales.Check(q => q.Sum(r => r.Rating)).PushesDown("Sum").Reads("Rating");
        Sales.Check(q => q.Sum(r => r.Online ? 1 : 0)).PushesDown("Sum").Reads("Online");
        Sales.Check(q => q.Sum(r => 2)).PushesDown("Sum").Reads();
        Sales.Check(q => q.Sum(r => r.Total)).PushesDown("Sum");
        Sales.Check(q => q.Average(r => r.Points + r.Quantity)).PushesDown("Average").Reads("Points", "Quantity");
        Sales.Check(q => q.Min(r => r.Weight - r.Product)).PushesDown("Min").Reads("Weight", "Product");
        Sales.Check(q => q.Max(r => r.City + r.Note)).PushesDown("Max").Reads("City", "Note");
        Sales.Check(q => q.Any(r => r.Price * r.Quantity > 880)).PushesDown("Any").Reads("Price", "Quantity");
    }

    [Test]
    public void A_selector_throws_only_on_rows_that_match()
    {
        Sales.Check(q => q.Where(r => r.Quantity != 0).Sum(r => 100 / r.Quantity)).Succeeds();
        Sales.Check(q => q.Where(r => r.Points != null).Sum(r => r.Points.Value)).Succeeds();
        Sales.Check(q => q.Sum(r => 100 / r.Quantity)).Throws<DivideByZeroException>();
        Sales.Check(q => q.Max(r => (long)r.Points)).Throws<InvalidOperationException>();
        Sales.Check(q => q.Sum(r => checked((byte)(r.Quantity * 100)))).Throws<OverflowException>();
    }

    [Test]
    public void Min_and_max_of_values_that_are_no_column_type_follow_linq()
    {
        Sales.Check(q => q.Max(r => new Version(r.Product, r.Quantity))).Succeeds();
        Sales.Check(q => q.Min(r => ValueTuple.Create(r.Day, r.Id))).Succeeds();
        Sales.Check(q => q.Max()).Throws<ArgumentException>();
    }

    [Test]
    public void A_floating_point_sum_is_the_same_whatever_the_threads()
    {
        Sale[] rows = [.. Sale.Generate(5000).Select(sale => sale with { Weight = Math.Pow(-1.01, sale.Id % 3000) / 3 })];
        HashSet<string> answers = [];
        foreach (int threads in new[] { 1, 2, 5 })
        {
            using Cube<Sale> cube = Cube.Create<Sale>(Tunings.Offsets.Options() with { MaxDegreeOfParallelism = threads });
            cube.AddRange(rows);
            for (int run = 0; run < 10; run++)
            {
                IQueryable<Sale> some = cube.Where(r => r.Quantity > 1);
                answers.Add(Text.Exact((some.Sum(r => r.Weight), some.GroupBy(r => r.City).Select(g => g.Average(r => r.Weight * 3)).ToList())));
            }
        }

        Assert.That(answers, Has.Count.EqualTo(1));
    }
}
