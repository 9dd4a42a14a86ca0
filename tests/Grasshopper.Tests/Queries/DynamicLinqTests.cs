using System.Linq.Dynamic.Core;

namespace Grasshopper.Tests.Queries;

public sealed class DynamicLinqTests
{
    [TestCase("Product == 7")]
    [TestCase("City == \"Oslo\" and Product >= @0")]
    [TestCase("Product in (1, 2, 30)")]
    [TestCase("@1.Contains(Product)")]
    [TestCase("City != null && City.StartsWith(\"San\")")]
    [TestCase("Day.Month == 2 and not Online")]
    [TestCase("Rating == null or Day < @2")]
    [TestCase("iif(City == null, 0, City.Length) == 6")]
    public void A_filter_from_text_hops(string filter)
    {
        object[] arguments = [20, new List<int> { 3, 4 }, Sale.Start.AddDays(3)];
        Sales.Filter(DynamicExpressionParser.ParseLambda<Sale, bool>(ParsingConfig.Default, false, filter, arguments)).Hops();
        Assert.That(Sales.Cubes.First().Where(filter, arguments).Explain().CanHop);
    }

    [Test]
    public void Untyped_queries_work()
    {
        Func<IQueryable, object>[] queries =
        [
            q => q.Where("Product < 5").OrderBy("Price desc, Id").Skip(2).Take(5).Select("new (City, Price)"),
            q => q.Where("Product < 5").GroupBy("City").Select("new (Key, Count() as N, Sum(Price) as Total)").OrderBy("Key"),
            q => q.GroupBy("new (Online, Rating)").Select("new (Key.Online, Key.Rating, Max(Weight) as Most)").OrderBy("Online, Rating"),
            q => q.Select("Product").Distinct().Count(),
            q => q.Where("Online").Sum("Price * Quantity"),
            q => q.Any("Product == 7"),
            q => q.OrderBy("Id").First("Product == 7"),
        ];
        foreach ((Func<IQueryable, object> query, Cube<Sale> cube) in queries.SelectMany(_ => Sales.Cubes, (query, cube) => (query, cube)))
        {
            var expected = Outcome.Of(() => query(Sales.Rows.AsQueryable()));
            var actual = Outcome.Of(() => query(cube));
            Assert.That(actual.Error ?? expected.Error, Is.Null);
            Assert.That(actual.ToString(), Is.EqualTo(expected.ToString()));
        }
    }
}
