using Dashboard;

try
{
    await using WebApplication app = Service.Build(args);
    await app.RunAsync();
    return 0;
}
catch (Exception error) when (error is CubeException or IOException or InvalidDataException or InvalidOperationException or FormatException or UnauthorizedAccessException)
{
    Console.Error.WriteLine(error.Message);
    Console.Error.WriteLine("Usage: dotnet run -c Release --project samples/Dashboard -- [path of flights-3m.parquet] [--urls URL] [--Rows N] [--RowsPerSecond N] [--Cube:Directory PATH]");
    return 2;
}
catch (OperationCanceledException)
{
    // Ctrl+C during the load.
    return 130;
}
