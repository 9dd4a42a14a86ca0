namespace Dashboard.Data;

/// <summary>Made-up flights over half a year, the same on every run: busy hubs, quiet Saturdays, late evenings and a few storms.</summary>
internal static class GeneratedFlights
{
    private const int Days = 181;

    private static readonly DateOnly FirstDay = new(2025, 1, 1);

    // Busiest first, with rough positions in degrees north and west.
    private static readonly (string Code, double North, double West)[] Airports =
    [
        ("ATL", 33.6, 84.4), ("ORD", 42.0, 87.9), ("DFW", 32.9, 97.0), ("DEN", 39.9, 104.7), ("LAX", 33.9, 118.4), ("CLT", 35.2, 80.9),
        ("PHX", 33.4, 112.0), ("SEA", 47.4, 122.3), ("SFO", 37.6, 122.4), ("LAS", 36.1, 115.2), ("IAH", 30.0, 95.3), ("JFK", 40.6, 73.8),
        ("MCO", 28.4, 81.3), ("BOS", 42.4, 71.0), ("MSP", 44.9, 93.2), ("DTW", 42.2, 83.4), ("MIA", 25.8, 80.3), ("SLC", 40.8, 112.0),
        ("DCA", 38.9, 77.0), ("SAN", 32.7, 117.2), ("BNA", 36.1, 86.7), ("AUS", 30.2, 97.7), ("TPA", 28.0, 82.5), ("STL", 38.7, 90.4),
        ("PDX", 45.6, 122.6), ("RDU", 35.9, 78.8), ("MSY", 30.0, 90.3), ("MCI", 39.3, 94.7), ("SMF", 38.7, 121.6), ("PIT", 40.5, 80.2),
        ("IND", 39.7, 86.3), ("CLE", 41.4, 81.9), ("ABQ", 35.0, 106.6), ("OMA", 41.3, 95.9), ("BOI", 43.6, 116.2), ("BUF", 42.9, 78.7),
    ];

    private static readonly double[] HourWeights = [4, 2, 1, 1, 1, 18, 66, 70, 72, 62, 60, 62, 61, 62, 58, 60, 61, 68, 62, 56, 46, 36, 24, 9];
    private static readonly double[] WeekdayWeights = [96, 102, 97, 99, 103, 104, 82];

    public static IEnumerable<Flight> Make(int count)
    {
        Random random = new(1);
        (string From, string To, long Miles, double Weight)[] routes = [.. Routes()];
        Func<int> nextRoute = Picker(random, routes.Select(route => route.Weight));
        Func<int> nextHour = Picker(random, HourWeights);
        Func<int> nextDay = Picker(random, Enumerable.Range(0, Days).Select(day => WeekdayWeights[(int)FirstDay.AddDays(day).DayOfWeek] * (1 + (day / 900.0))));
        double[] weather = [.. Enumerable.Range(0, Days).Select(_ => random.Next(14) == 0 ? 2.5 : 0.8 + (0.4 * random.NextDouble()))];
        for (int id = 1; id <= count; id++)
        {
            (int day, int hour) = (nextDay(), nextHour());
            (string from, string to, long miles, _) = routes[nextRoute()];
            double usual = (24 * (random.NextDouble() + random.NextDouble() - 1)) - 7 - (miles / 400.0);
            double trouble = random.Next(100) < 18 + hour ? -Math.Log(1 - random.NextDouble()) * (18 + hour) * weather[day] : 0;
            yield return new(id, FirstDay.AddDays(day), from, to, miles, hour, (long)Math.Round(usual + trouble));
        }
    }

    private static IEnumerable<(string From, string To, long Miles, double Weight)> Routes() =>
        from start in Airports.Index()
        from end in Airports.Index()
        where start.Index != end.Index
        let east = (start.Item.West - end.Item.West) * Math.Cos(double.DegreesToRadians((start.Item.North + end.Item.North) / 2))
        let miles = 69 * double.Hypot(east, start.Item.North - end.Item.North)
        select (start.Item.Code, end.Item.Code, (long)miles, 1 / ((start.Index + 5.0) * (end.Index + 5.0) * (miles + 600)));

    // Gives an index at random, each as often as its weight says.
    private static Func<int> Picker(Random random, IEnumerable<double> weights)
    {
        double total = 0;
        double[] ends = [.. weights.Select(weight => total += weight)];
        return () => Array.BinarySearch(ends, random.NextDouble() * total) is var found && found < 0 ? ~found : found;
    }
}
