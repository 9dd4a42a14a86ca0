using System.Globalization;
using Dashboard.Data;

namespace Dashboard.Charts;

/// <summary>What the user has picked in the charts. Null or empty picks everything.</summary>
internal sealed record Choice(
    Interval<DateOnly>? Days, Interval<int>? Hours, Interval<long>? Distances, Interval<long>? Delays, string[] Origins, string[] Destinations, ScanStrategy Strategy)
{
    private static readonly string[] Names = ["day", "hour", "distance", "delay", "origin", "destination", "strategy"];

    /// <summary>Reads a query string such as <c>day=2025-03-01..2025-03-31&amp;delay=60..&amp;origin=SFO&amp;origin=LAX</c>.</summary>
    /// <exception cref="FormatException">Names the parameter that is wrong.</exception>
    public static Choice Parse(IQueryCollection query)
    {
        if (query.Keys.Except(Names).FirstOrDefault() is { } unknown)
        {
            throw new FormatException($"There is no parameter '{unknown}'. The parameters are {string.Join(", ", Names)}.");
        }

        string strategy = (string?)query["strategy"] ?? nameof(ScanStrategy.Grasshopper);
        return new(
            IntervalOf(query, "day", DateOnly.MinValue, DateOnly.MaxValue, text => DateOnly.ParseExact(text, "O", CultureInfo.InvariantCulture), "2025-03-01..2025-03-31"),
            IntervalOf(query, "hour", int.MinValue, int.MaxValue, text => int.Parse(text, CultureInfo.InvariantCulture), "6..9"),
            IntervalOf(query, "distance", long.MinValue, long.MaxValue, text => long.Parse(text, CultureInfo.InvariantCulture), "500..999"),
            IntervalOf(query, "delay", long.MinValue, long.MaxValue, text => long.Parse(text, CultureInfo.InvariantCulture), "60.."),
            [.. query["origin"].OfType<string>()],
            [.. query["destination"].OfType<string>()],
            Enum.GetNames<ScanStrategy>().Contains(strategy)
                ? Enum.Parse<ScanStrategy>(strategy)
                : throw new FormatException($"The strategy is '{strategy}', and must be one of {string.Join(", ", Enum.GetNames<ScanStrategy>())}."));
    }

    public IQueryable<Flight> Filter(IQueryable<Flight> flights)
    {
        if (Days is var (firstDay, lastDay))
        {
            flights = flights.Where(r => r.Day >= firstDay && r.Day <= lastDay);
        }

        if (Hours is var (firstHour, lastHour))
        {
            flights = flights.Where(r => r.Hour >= firstHour && r.Hour <= lastHour);
        }

        if (Distances is var (shortest, longest))
        {
            flights = flights.Where(r => r.Distance >= shortest && r.Distance <= longest);
        }

        if (Delays is var (least, most))
        {
            flights = flights.Where(r => r.Delay >= least && r.Delay <= most);
        }

        if (Origins is { Length: > 0 } origins)
        {
            flights = flights.Where(r => origins.Contains(r.Origin));
        }

        if (Destinations is { Length: > 0 } destinations)
        {
            flights = flights.Where(r => destinations.Contains(r.Destination));
        }

        return flights.WithStrategy(Strategy);
    }

    private static Interval<T>? IntervalOf<T>(IQueryCollection query, string name, T least, T most, Func<string, T> parse, string example)
    {
        try
        {
            return ((string?)query[name])?.Split("..") switch
            {
                null => null,
                [var first, var last] when query[name].Count == 1 => new(first == "" ? least : parse(first), last == "" ? most : parse(last)),
                _ => throw new FormatException(),
            };
        }
        catch (Exception error) when (error is FormatException or OverflowException)
        {
            throw new FormatException($"The {name} is '{query[name]}', and must be one range such as {example}.", error);
        }
    }
}

/// <summary>Both ends are included.</summary>
internal sealed record Interval<T>(T First, T Last);
