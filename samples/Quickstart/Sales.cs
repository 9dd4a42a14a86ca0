using Grasshopper.Linq;
using Grasshopper.Storage.Faster;

namespace Quickstart;

// Mark what you filter on. Any mix of dimensions is fast, and there is no index to build.
internal sealed record Sale([Dimension] string City, [Dimension] DateOnly Day, [Dimension] int Product, [Dimension] string Channel, decimal Amount);

internal static class Sales
{
    private static readonly string[] s_channels = ["App", "Phone", "Store", "Web"];

    private static readonly string[] s_cities =
    [
        "Amsterdam", "Athens", "Berlin", "Bogota", "Cairo", "Chicago", "Delhi", "Denver", "Dublin", "Helsinki", "Istanbul", "Jakarta",
        "Lagos", "Lima", "Lisbon", "London", "Madrid", "Manila", "Nairobi", "Osaka", "Oslo", "Paris", "Prague", "Rome",
        "Santiago", "Seattle", "Seoul", "Sydney", "Tokyo", "Toronto", "Vienna", "Warsaw",
    ];

    public static bool Run()
    {
        List<Sale> sales = Generate(3_000_000);
        using var directory = new TemporaryDirectory();

        // Open creates the cube, or opens the one that is there. AddRange is atomic, and on disk when it returns.
        using Cube<Sale> cube = FasterCube.Open<Sale>(directory.Path);
        var tour = new Tour<Sale>(cube, sales);
        tour.Load("sales", progress => cube.AddRange(sales, progress));

        var first = new DateOnly(2025, 3, 1);
        var last = new DateOnly(2025, 3, 31);
        HashSet<string> cities = ["Oslo", "Helsinki", "Dublin"];

        tour.Ask("Revenue in Lisbon in March 2025", () => cube
            .Where(r => r.City == "Lisbon" && r.Day >= first && r.Day <= last)
            .Sum(r => r.Amount));

        tour.Ask("Sales of product 1234, anywhere, ever", () => cube
            .Count(r => r.Product == 1234));

        tour.Ask("Web revenue in Oslo, Helsinki and Dublin", () => cube
            .Where(r => cities.Contains(r.City) && r.Channel == "Web")
            .Sum(r => r.Amount));

        // Any expression on one dimension hops: it is evaluated once for each distinct value.
        tour.Ask("December sales in cities starting with S", () => cube
            .Count(r => r.Day.Month == 12 && r.City.StartsWith('S')));

        tour.Ask("Largest sale of products 100 to 199", () => cube
            .Where(r => r.Product >= 100 && r.Product <= 199)
            .Max(r => r.Amount));

        tour.Ask("Best city for the app in March 2025", () => cube
            .Where(r => r.Channel == "App" && r.Day >= first && r.Day <= last)
            .GroupBy(r => r.City)
            .Select(g => new { City = g.Key, Revenue = g.Sum(r => r.Amount) })
            .OrderByDescending(g => g.Revenue)
            .Select(g => g.City)
            .First());

        return tour.Show();
    }

    private static List<Sale> Generate(int count)
    {
        var random = new Random(1);
        var start = new DateOnly(2022, 1, 1);
        return [.. Enumerable.Range(0, count).Select(_ => new Sale(
            s_cities[random.Next(s_cities.Length)],
            start.AddDays(random.Next(4 * 365)),
            random.Next(5_000),
            s_channels[random.Next(s_channels.Length)],
            random.Next(100, 50_000) * 0.01m))];
    }
}
