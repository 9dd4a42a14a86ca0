namespace Quickstart;

/// <summary>A new directory that is removed at the end, or on Ctrl+C.</summary>
internal sealed class TemporaryDirectory : IDisposable
{
    public TemporaryDirectory() => Console.CancelKeyPress += (_, _) => Dispose();

    public string Path { get; } = Directory.CreateTempSubdirectory("grasshopper-quickstart-").FullName;

    public void Dispose()
    {
        if (Directory.Exists(Path))
        {
            Directory.Delete(Path, recursive: true);
        }
    }
}
