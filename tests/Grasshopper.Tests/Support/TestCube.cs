using Grasshopper.Linq.Format;
using Grasshopper.Storage.Faster;

namespace Grasshopper.Tests.Support;

public enum Store
{
    Memory,
    Faster,
}

/// <summary>A cube in either store, which removes its files when disposed.</summary>
internal sealed class TestCube<T> : IDisposable
{
    private readonly CubeOptions _options;
    private readonly DirectoryInfo _directory;

    public TestCube(Store store, CubeOptions options)
    {
        _options = options;
        _directory = store == Store.Faster ? Directory.CreateTempSubdirectory("grasshopper-") : null;
        Cube = _directory is null ? Linq.Cube.Create<T>(options) : FasterCube.Open<T>(_directory.FullName, options);
    }

    public Cube<T> Cube { get; private set; }

    /// <summary>Closes and opens a durable cube, so that queries read what was stored.</summary>
    public void Reopen()
    {
        if (_directory is not null)
        {
            Cube.Dispose();
            Cube = FasterCube.Open<T>(_directory.FullName, _options);
        }
    }

    public void Dispose()
    {
        Cube.Dispose();
        _directory?.Delete(recursive: true);
    }

    public override string ToString() => $"{(_directory is null ? Store.Memory : Store.Faster)}, {_options.Tuning}";
}

internal static class Tunings
{
    /// <summary>A few hundred rows make many blocks. Merges wait, so that the rows keep their order during a test.</summary>
    public static Tuning Small { get; } = new() { BlockRows = 8, TailRows = 8, MergesInBackground = false };

    /// <summary>Dimensions are coded by offsets wherever their type allows, and every scan may use threads.</summary>
    public static Tuning Offsets { get; } = Small with { DictionaryValues = 1, ParallelRows = 16 };

    public static CubeOptions Options(this Tuning tuning) => new() { Tuning = tuning };
}
