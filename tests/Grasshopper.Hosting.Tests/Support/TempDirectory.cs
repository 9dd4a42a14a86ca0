namespace Grasshopper.Hosting.Tests.Support;

internal sealed class TempDirectory : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("grasshopper-").FullName;

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
