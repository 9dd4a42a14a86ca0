using System.Linq.Expressions;
using DuckDB.NET.Data;
using Grasshopper.Benchmarks.Queries;
using Grasshopper.Linq;

namespace Grasshopper.Benchmarks.Data;

internal sealed record Sale(
    [Dimension] DateOnly Day,
    [Dimension] string State,
    [Dimension(Within = nameof(Sale.State))] string City,
    [Dimension] int Product,
    [Dimension] int Customer,
    [Dimension] string Channel,
    decimal Amount);

/// <summary>Four years of generated sales in time order, with skewed cities and products.</summary>
internal sealed class Sales(long count) : DataSet<Sale>("sales", count)
{
    public const long FullSize = 10_000_000;

    private const int Days = (4 * 365) + 1;

    public override Dimension<Sale>[] Dimensions { get; } =
    [
        new Dimension<Sale, DateOnly>(nameof(Sale.Day), r => r.Day, "DATE"),
        new Dimension<Sale, string>(nameof(Sale.State), r => r.State),
        new Dimension<Sale, string>(nameof(Sale.City), r => r.City),
        new Dimension<Sale, int>(nameof(Sale.Product), r => r.Product, "USMALLINT"),
        new Dimension<Sale, int>(nameof(Sale.Customer), r => r.Customer, "INTEGER"),
        new Dimension<Sale, string>(nameof(Sale.Channel), r => r.Channel),
    ];

    public override Measure<Sale> Measure { get; } = new Measure<Sale, decimal>(nameof(Sale.Amount), r => r.Amount);

    public override IEnumerable<Sale> Rows()
    {
        var random = new Random(11);
        string[] channels = ["App", "Catalog", "Partner", "Phone", "Store", "Web"];
        string[] cities = [.. Enumerable.Range(0, 2_000).Select(city => $"City {city:D4}")];
        string[] stateOf = random.GetItems<string>([.. Enumerable.Range(0, 50).Select(state => $"State {state:D2}")], cities.Length);
        (Zipf city, Zipf product) = (new Zipf(cities.Length, random), new Zipf(50_000, random));
        var start = new DateOnly(2022, 1, 1);
        for (long i = 0; i < Count; i++)
        {
            int place = city.Next(random);
            yield return new Sale(
                start.AddDays((int)(i * Days / Count)),
                stateOf[place],
                cities[place],
                product.Next(random),
                random.Next(500_000),
                channels[random.Next(channels.Length)],
                random.Next(100, 100_000) * 0.01m);
        }
    }

    public override DataSet<Sale> Resize(long rows) => new Sales(rows);

    public override void Append(IDuckDBAppenderRow target, Sale row) => target
        .AppendValue(row.Day).AppendValue(row.State).AppendValue(row.City)
        .AppendValue((ushort)row.Product).AppendValue(row.Customer).AppendValue(row.Channel).AppendValue(row.Amount);

    public override Statement Sum(IQueryable<Sale> rows) =>
        Statement.Figure<Sale, decimal>(rows, q => q.Sum(r => r.Amount), () => q => q.Sum(r => r.Amount));

    public override Statement SumBy<TKey>(IQueryable<Sale> rows, Expression<Func<Sale, TKey>> key) =>
        Statement.Groups(rows.GroupBy(key).Select(g => new { g.Key, Total = g.Sum(r => r.Amount) }), g => Line.OfGroup(g.Key, g.Total));

    public override Statement TopTen(IQueryable<Sale> rows) => Statement.Ranking(rows.OrderByDescending(r => r.Amount).Take(10), r => r.Amount);

    public override Line[] Statistic(IQueryable<Sale> rows, Shape shape) => shape switch
    {
        Shape.Min => Line.Of(rows.Min(r => r.Amount)),
        Shape.Max => Line.Of(rows.Max(r => r.Amount)),
        _ => Line.OfAverage((double)rows.Average(r => r.Amount)),
    };
}
