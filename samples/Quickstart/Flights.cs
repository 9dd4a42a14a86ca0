using Grasshopper.Linq;
using Grasshopper.Storage.Faster;
using Parquet;
using Parquet.Serialization;

namespace Quickstart;

internal sealed record Flight(
    [Dimension] DateOnly Day, [Dimension] string Origin, [Dimension] string Destination, [Dimension] int Distance, [Dimension] int Hour, int Delay);

/// <summary>US flights of the first half of 2001, from the Bureau of Transportation Statistics. Delays are in minutes.</summary>
internal static class Flights
{
    public static async Task<bool> RunAsync(string path)
    {
        List<Flight> flights = await ReadAsync(path);
        using var directory = new TemporaryDirectory();
        using Cube<Flight> cube = FasterCube.Open<Flight>(directory.Path);
        var tour = new Tour<Flight>(cube, flights);
        tour.Load("flights", progress => cube.AddRange(flights, progress));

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

    private static async Task<List<Flight>> ReadAsync(string path)
    {
        try
        {
            await using FileStream file = File.OpenRead(path);
            var table = await ParquetSerializer.DeserializeAsync<FileRow>(file, new ParquetOptions { PropertyNameCaseInsensitive = true });
            return [.. table.Data.Select(row => row.ToFlight())];
        }
        catch (Exception error)
        {
            // The reader throws many kinds of exception on a file that is not what it expects.
            throw new InvalidDataException($"'{path}' cannot be read as flights: {error.Message}", error);
        }
    }

    private sealed class FileRow
    {
        public DateTime? Date { get; set; }

        public long? Delay { get; set; }

        public long? Distance { get; set; }

        public string? Origin { get; set; }

        public string? Destination { get; set; }

        public Flight ToFlight() => this is { Date: { } time, Delay: { } delay, Distance: { } miles, Origin: { } from, Destination: { } to }
            ? new Flight(DateOnly.FromDateTime(time), from, to, (int)miles, time.Hour, (int)delay)
            : throw new InvalidDataException("a row lacks its date, delay, distance, origin or destination.");
    }
}
