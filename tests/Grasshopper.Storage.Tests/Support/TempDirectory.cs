using System.Security.Cryptography;

namespace Grasshopper.Storage.Tests.Support;

internal sealed class TempDirectory : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("grasshopper-").FullName;

    public string this[string name] => System.IO.Path.Combine(Path, name);

    /// <summary>The name, time and content of every file, to show that nothing was touched.</summary>
    public string[] Fingerprint() =>
    [
        .. Directory.GetFiles(Path, "*", SearchOption.AllDirectories).Order(StringComparer.Ordinal)
            .Select(file => $"{file} {File.GetLastWriteTimeUtc(file).Ticks} {Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(file)))}"),
    ];

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
