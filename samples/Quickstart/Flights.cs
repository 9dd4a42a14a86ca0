using Grasshopper.Import;
using Grasshopper.Linq;
using Grasshopper.Storage.Faster;

namespace Quickstart;

internal sealed record Flight(
    [Dimension] DateOnly Day, [Dimension] string Origin, [Dimension] string Destination, [Dimension] int Distance, [Dimension] int Hour, int Delay);

/// <summary>US flights of the first half of 2001, from the Bureau of Transportation Statistics. Delays are in minutes.</summary>
internal static class Flights
{
    public static bool Run(string path)
    {
        List<Flight> flights = [];
        using var directory = new TemporaryDirectory();
        using Cube<Flight> cube = FasterCube.Open<Flight>(directory.Path);
        var tour = new Tour<Flight>(cube, flights);

        // The projection turns a flight's date into its day and hour. The list is only for the comparison with LINQ to Objects.
        tour.Load("flights", progress => cube.ImportParquet(path, (FileRow row) =>
        {
            flights.Add(new Flight(DateOnly.FromDateTime(row.Date), row.Origin, row.Destination, row.Distance, row.Date.Hour, row.Delay));
            return flights[^1];
        }, progress: progress));

        var first = new DateOnly(2001, 3, 1);
        var last = new DateOnly(2001, 3, 31);
        HashSet<string> newYork = ["JFK", "LGA", "EWR"];

        tour.Ask("Minutes of delay out of SFO in March", () => cube
            .Where(r => r.Origin == "SFO" && r.Day >= first && r.Day <= last)
            .Sum(r => r.Delay));

        tour.Ask("Flights from New York to Los Angeles", () => cube
            .Count(r => newYork.Contains(r.Origin) && r.Destination == "LAX"));

        tour.Ask("Friday evening flights into Denver", () => cube
            .Count(r => r.Day.DayOfWeek == DayOfWeek.Friday && r.Hour >= 18 && r.Destination == "DEN"));

        tour.Ask("Worst delay on a flight over 2,500 miles", () => cube
            .Where(r => r.Distance > 2_500)
            .Max(r => r.Delay));

        tour.Ask("Hour with the most delay out of Chicago", () => cube
            .Where(r => r.Origin == "ORD")
            .GroupBy(r => r.Hour)
            .Select(g => new { Hour = g.Key, Delay = g.Sum(r => r.Delay) })
            .OrderByDescending(g => g.Delay)
            .Select(g => g.Hour)
            .First());

        return tour.Show();
    }

    /// <summary>A row as the file has it. Its columns are matched by name.</summary>
    private sealed record FileRow(DateTime Date, string Origin, string Destination, int Distance, int Delay);
}
