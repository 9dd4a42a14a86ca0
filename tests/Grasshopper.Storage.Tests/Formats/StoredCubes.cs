using System.IO.Compression;
using System.Security.Cryptography;

namespace Grasshopper.Storage.Tests.Formats;

/// <summary>The archives in tests/formats, which released versions wrote. The cluster's tests use this file too.</summary>
internal static class StoredCubes
{
    /// <summary>Unpacks a copy. The hash is here so that no one can regenerate an archive and call it the old one.</summary>
    public static void Extract(string archive, string sha256, string directory)
    {
        string path = Path.Combine(AppContext.BaseDirectory, "formats", archive);
        Assert.That(Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(path))), Is.EqualTo(sha256), $"{archive} has changed.");
        ZipFile.ExtractToDirectory(path, directory);
    }

    /// <summary>Archives a closed cube for a new format version, if GRASSHOPPER_KEEP names a directory for it.</summary>
    public static void Keep(string directory, string name)
    {
        if (Environment.GetEnvironmentVariable("GRASSHOPPER_KEEP") is { } target)
        {
            ZipFile.CreateFromDirectory(directory, Path.Combine(target, $"{name}.zip"));
        }
    }
}
