using Grasshopper.Linq;

namespace Grasshopper.Storage.Faster;

/// <summary>Opens durable cubes, each in a directory of its own.</summary>
public static class FasterCube
{
    /// <summary>Opens the cube in a directory, or creates one if the directory is missing or empty. It reads the index, not the rows.</summary>
    /// <exception cref="CubeSchemaException"><typeparamref name="T"/> cannot be stored, or has lost or retyped a stored member.</exception>
    /// <exception cref="CubeLockedException">The cube is already open, in this process or in another.</exception>
    /// <exception cref="CubeCorruptException">A file is missing or damaged.</exception>
    /// <exception cref="CubeException">The directory cannot be used, holds other files, or has a newer format.</exception>
    public static Cube<T> Open<T>(string directory, CubeOptions? options = null)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(directory);
        return Cube.Open<T>(() => FasterStore.Open(directory), options);
    }
}
