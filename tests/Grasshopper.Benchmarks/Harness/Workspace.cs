using System.Runtime.InteropServices;

namespace Grasshopper.Benchmarks.Harness;

/// <summary>The directory that holds every engine's data. Unless the user named it, it is temporary and goes at the end, or on Ctrl+C.</summary>
internal sealed class Workspace : IDisposable
{
    private readonly bool _isKept;
    private readonly PosixSignalRegistration[] _signals;

    public Workspace(string? kept)
    {
        _isKept = kept is not null;
        Root = (kept is null ? Directory.CreateTempSubdirectory("grasshopper-benchmark-") : Directory.CreateDirectory(kept)).FullName;
        _signals = [.. new[] { PosixSignal.SIGINT, PosixSignal.SIGTERM }.Select(signal => PosixSignalRegistration.Create(signal, _ => Clear()))];
    }

    public string Root { get; }

    public static void Delete(string path)
    {
        if (Directory.Exists(path))
        {
            Directory.Delete(path, recursive: true);
        }
        else if (File.Exists(path))
        {
            File.Delete(path);
        }
    }

    // A merge in the background may remove a file between the listing and the look at it.
    public static long SizeOf(string path) => (Directory.Exists(path) ? Directory.GetFiles(path, "*", SearchOption.AllDirectories) : [path])
        .Select(file => new FileInfo(file)).Sum(file => file.Exists ? file.Length : 0);

    public void Dispose()
    {
        Array.ForEach(_signals, signal => signal.Dispose());
        Clear();
    }

    private void Clear()
    {
        if (!_isKept)
        {
            Delete(Root);
        }
    }
}
