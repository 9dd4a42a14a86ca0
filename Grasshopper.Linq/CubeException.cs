namespace Grasshopper.Linq;

/// <summary>A cube could not do what was asked. The message names the cause and the remedy.</summary>
public class CubeException : Exception
{
    internal CubeException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }
}

/// <summary>A file of the cube is missing, unreadable or damaged. The cube never answers from damaged data.</summary>
public sealed class CubeCorruptException : CubeException
{
    internal CubeCorruptException(string file, string fault, Exception? cause = null)
        : base($"'{file}' is damaged: {fault}. Restore the cube from a backup.", cause)
    {
    }

    internal CubeCorruptException(string message)
        : base(message)
    {
    }
}

/// <summary>The cube is already open, in this process or in another.</summary>
public sealed class CubeLockedException : CubeException
{
    internal CubeLockedException(string directory, Exception cause)
        : base($"The cube in '{directory}' is already open, in this process or in another. Share that instance, or dispose it first.", cause)
    {
    }
}

/// <summary>The row type cannot be stored, or does not fit the rows that the cube already holds.</summary>
public sealed class CubeSchemaException : CubeException
{
    internal CubeSchemaException(string message)
        : base(message)
    {
    }
}
