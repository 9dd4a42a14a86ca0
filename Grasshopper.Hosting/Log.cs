using Microsoft.Extensions.Logging;

namespace Grasshopper.Hosting;

/// <summary>Every message that a hosted cube logs. None is about a query, whose faults go to its caller.</summary>
internal static partial class Log
{
    public const string Category = "Grasshopper";

    [LoggerMessage(1, LogLevel.Information, "Opened the cube of {Cube} in {Place}, with {Rows} rows, in {Milliseconds} ms.")]
    public static partial void Opened(this ILogger logger, string cube, string place, long rows, long milliseconds);

    [LoggerMessage(2, LogLevel.Information, "Closed the cube of {Cube}.")]
    public static partial void Closed(this ILogger logger, string cube);

    [LoggerMessage(3, LogLevel.Debug, "The cube of {Cube} merged {Segments} segments, with {Rows} rows, in {Milliseconds} ms.")]
    public static partial void Merged(this ILogger logger, string cube, int segments, long rows, long milliseconds);

    [LoggerMessage(4, LogLevel.Error, "A background merge of the cube of {Cube} failed. It changed nothing, and a later write tries it again.")]
    public static partial void MergeFailed(this ILogger logger, string cube, Exception error);
}
