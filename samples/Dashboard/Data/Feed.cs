namespace Dashboard.Data;

/// <summary>The rows that were loaded, and the days after them that the feed fills.</summary>
internal sealed record Source(string Name, DateOnly FirstDay, DateOnly LastLoadedDay, DateOnly LastDay);

/// <summary>
/// Loads an empty cube before the server listens, and then keeps rows arriving: it replays the first four weeks as the four
/// weeks after the last. Then it deletes the replay and starts again, so the cube does not grow without end.
/// </summary>
internal sealed partial class Feed(Cube<Flight> cube, FeedSettings settings, ILogger<Feed> logger) : BackgroundService
{
    // Ids from here on belong to the replay, so that a cube on disk can be rid of it at the next start.
    private const long FirstReplayId = 1_000_000_000;
    private const int ReplayDays = 28;
    private const int BatchesPerSecond = 5;

    public Source Source { get; private set; } = null!;

    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        string name = settings.File is null ? "generated flights" : Path.GetFileName(settings.File);
        if (cube.Any())
        {
            name = "the stored cube";
            Kept();
        }
        else
        {
            Loading(name);
            if (settings.File is null)
            {
                cube.AddRange(GeneratedFlights.Make(settings.Rows), null, cancellationToken);
            }
            else
            {
                FlightsFile.Import(cube, settings.File, cancellationToken);
            }
        }

        DateOnly last = cube.GroupBy(r => r.Day).Where(day => day.Min(r => r.Id) < FirstReplayId).Max(day => (DateOnly?)day.Key)
            ?? throw new InvalidDataException($"There are no flights in {name}.");
        Source = new(name, cube.Min(r => r.Day), last, last.AddDays(settings.RowsPerSecond > 0 ? ReplayDays : 0));
        DeleteReplay(cancellationToken);
        await base.StartAsync(cancellationToken);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using PeriodicTimer timer = new(TimeSpan.FromSeconds(1.0 / Math.Clamp(settings.RowsPerSecond, 1, BatchesPerSecond)));
        while (settings.RowsPerSecond > 0 && await timer.WaitForNextTickAsync(stoppingToken))
        {
            foreach (Flight[] batch in Replay().Chunk(Math.Max(1, settings.RowsPerSecond / BatchesPerSecond)))
            {
                cube.AddRange(batch, null, stoppingToken);
                await timer.WaitForNextTickAsync(stoppingToken);
            }

            DeleteReplay(stoppingToken);
        }
    }

    private IEnumerable<Flight> Replay()
    {
        long id = FirstReplayId;
        int loadedDays = Source.LastLoadedDay.DayNumber - Source.FirstDay.DayNumber + 1;
        for (int step = 0; step < ReplayDays; step++)
        {
            // A Monday is replayed as a Monday.
            (DateOnly from, DateOnly to) = (Source.FirstDay.AddDays(((loadedDays % 7) + step) % loadedDays), Source.LastLoadedDay.AddDays(1 + step));
            foreach (Flight flight in cube.Where(r => r.Day == from).OrderBy(r => r.Hour).ToList())
            {
                yield return flight with { Id = id++, Day = to };
            }
        }
    }

    private void DeleteReplay(CancellationToken cancellation) => cube.Delete(r => r.Day > Source.LastLoadedDay, cancellation);

    [LoggerMessage(1, LogLevel.Information, "Loading {Source}.")]
    private partial void Loading(string source);

    [LoggerMessage(2, LogLevel.Information, "The cube has rows already, so nothing is loaded. Delete its directory to load it anew.")]
    private partial void Kept();
}
