using Grasshopper.Import;
using Quickstart;

switch (args)
{
    case []:
        return Sales.Run() ? 0 : 1;

    case [string path] when File.Exists(path):
        try
        {
            return Flights.Run(path) ? 0 : 1;
        }
        catch (Exception error) when (error is CubeImportException or IOException or UnauthorizedAccessException)
        {
            return Refuse(error.Message);
        }

    case [string path] when !path.StartsWith('-'):
        return Refuse($"There is no file at '{Path.GetFullPath(path)}'.");

    default:
        return Refuse("Usage: dotnet run -c Release --project samples/Quickstart [path of flights-3m.parquet]");
}

static int Refuse(string reason)
{
    Console.Error.WriteLine(reason);
    Console.Error.WriteLine("Give no argument for generated sales, or the path of flights-3m.parquet from the npm package vega-datasets 3.2.1.");
    return 2;
}
