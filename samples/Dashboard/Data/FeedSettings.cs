namespace Dashboard.Data;

/// <param name="File">The flights file, or null to generate rows.</param>
/// <param name="Rows">How many rows to generate.</param>
/// <param name="RowsPerSecond">How fast rows arrive after the load. Zero stops them.</param>
internal sealed record FeedSettings(string? File, int Rows, int RowsPerSecond)
{
    public static FeedSettings Read(string? file, IConfiguration configuration) => file is null || System.IO.File.Exists(file)
        ? new(file, Number(configuration, nameof(Rows), 3_000_000, 1, 200_000_000), Number(configuration, nameof(RowsPerSecond), 1_000, 0, 1_000_000))
        : throw new FileNotFoundException($"There is no file at '{Path.GetFullPath(file)}'.");

    private static int Number(IConfiguration configuration, string key, int usual, int least, int most) =>
        configuration.GetValue(key, usual) is var value && value >= least && value <= most
            ? value
            : throw new InvalidOperationException($"{key} is {value}, and must be from {least} to {most}.");
}
