using Microsoft.Extensions.Logging;

namespace Grasshopper.Cluster.Serving;

internal static partial class Log
{
    [LoggerMessage(1, LogLevel.Information, "Region {Region} of the cube {Cube} has split its {Rows} rows into {Parts}.")]
    public static partial void Split(ILogger logger, string cube, string region, long rows, int parts);

    [LoggerMessage(2, LogLevel.Warning, "A request to {Grain} failed.")]
    public static partial void Refused(ILogger logger, string grain, Exception error);

    [LoggerMessage(3, LogLevel.Error, "Region {Region} of the cube {Cube} could not finish a {Work}, and will try again later.")]
    public static partial void Unfinished(ILogger logger, string cube, string region, string work, Exception error);
}
