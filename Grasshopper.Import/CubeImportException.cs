using Grasshopper.Linq;

namespace Grasshopper.Import;

/// <summary>A file could not be imported, and the cube is unchanged. The message names the file, the place and the cause.</summary>
public sealed class CubeImportException : CubeException
{
    internal CubeImportException(string message, long? line, string? column, Exception? cause)
        : base(message, cause) => (Line, Column) = (line, column);

    /// <summary>The physical line of a CSV file or the row of a Parquet file, from 1. Null if the fault is the whole file's.</summary>
    public long? Line { get; }

    /// <summary>The column as the file names it. Null if the fault is not in one column.</summary>
    public string? Column { get; }
}
