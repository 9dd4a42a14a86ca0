using Grasshopper.Linq;
using Grasshopper.Linq.Format;
using Grasshopper.Linq.Storage;
using Grasshopper.Storage.Faster.Files;
using Grasshopper.Storage.Faster.Logs;

namespace Grasshopper.Storage.Faster;

/// <summary>A cube's directory: a marker that is also its lock, two manifest slots, and a FasterLog file for each log.</summary>
internal sealed class FasterStore : ICubeStore
{
    private readonly CubeDirectory _directory;
    private readonly IFile _marker;
    private readonly ManifestSlots _slots;
    private readonly ReaderPool _readers;

    // Dispose takes both, so that no file changes once someone else can take the lock.
    private readonly Lock _manifestGate = new();
    private readonly Lock _logsGate = new();
    private bool _isUnfinishedBackup;
    private bool _isDisposed;

    private FasterStore(CubeDirectory directory, IFile marker, ManifestSlots slots, LogLayout layout)
    {
        _directory = directory;
        _marker = marker;
        _slots = slots;
        _readers = new ReaderPool(layout);
    }

    public string Name => _directory.Name;

    /// <summary>Opens the store in a directory, or creates one if the directory is new or empty.</summary>
    /// <param name="directory">The cube's directory.</param>
    /// <param name="files">The disk, unless a test brings its own.</param>
    /// <param name="pageBits">The page size of a new store's logs. An existing store keeps its own.</param>
    public static FasterStore Open(string directory, IFileSystem? files = null, int pageBits = LogLayout.DefaultPageBits)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(directory);
        var home = new CubeDirectory(files ?? DiskFileSystem.Instance, directory);
        List<string> names = home.List();
        home.RequireCubeOrEmpty(names);
        if (names.Count == 0)
        {
            home.Files.CreateDirectory(home.Name);
        }

        IFile marker = home.Lock();
        try
        {
            var slots = new ManifestSlots(home);
            if (Marker.Read(marker, home.PathOf(CubeDirectory.MarkerName)) is { } layout)
            {
                slots.Recover();
                if (slots.Manifest is null && !home.List().Any(name => CubeDirectory.LogId(name) is not null))
                {
                    // The creator may have died before it synced the marker, or seen that sync fail.
                    Marker.Write(marker, layout);
                }
            }
            else
            {
                // The marker is the first file to exist and the last to be filled in, so a creation can be started again.
                RequireNothingStored(home, marker);
                layout = new LogLayout(pageBits);
                home.Sync();
                slots.Create();
                Marker.Write(marker, layout);
            }

            return new FasterStore(home, marker, slots, layout);
        }
        catch
        {
            marker.Dispose();
            throw;
        }
    }

    public ByteReader? ReadManifest()
    {
        using Lock.Scope scope = Enter(_manifestGate);
        return _slots.Manifest is { } manifest ? new ByteReader(manifest, _slots.Name) : null;
    }

    public void WriteManifest(ReadOnlySpan<byte> manifest)
    {
        using Lock.Scope scope = Enter(_manifestGate);
        _slots.Write(manifest);
        if (_isUnfinishedBackup)
        {
            _directory.Files.Delete(_directory.PathOf(CubeDirectory.UnfinishedName));
            _directory.Sync();
            _isUnfinishedBackup = false;
        }
    }

    public IRecordLog CreateLog(long id)
    {
        using Lock.Scope scope = Enter(_logsGate);
        return RecordLog.Create(_directory.Files, PathOf(id), id, _readers);
    }

    public IRecordLog OpenLog(long id)
    {
        using Lock.Scope scope = Enter(_logsGate);
        return RecordLog.Open(_directory.Files, PathOf(id), id, _readers);
    }

    public void DeleteLog(long id)
    {
        using Lock.Scope scope = Enter(_logsGate);
        _directory.Files.Delete(PathOf(id));
    }

    public IReadOnlyList<long> ListLogs()
    {
        using Lock.Scope scope = Enter(_logsGate);
        return [.. _directory.List().Select(CubeDirectory.LogId).OfType<long>().Order()];
    }

    public ICubeStore CreateBackup(string directory)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(directory);
        var target = new CubeDirectory(_directory.Files, directory);
        if (target.List() is [string name, ..])
        {
            throw new CubeException($"'{target.Name}' already holds files, such as '{name}'. Give the backup a new or empty directory.");
        }

        target.Files.CreateDirectory(target.Name);
        target.Files.Open(target.PathOf(CubeDirectory.UnfinishedName), FileMode.CreateNew).Dispose();
        target.Sync();
        IFile marker = target.Lock();
        try
        {
            // The same page size gives the copied records the same addresses.
            Marker.Write(marker, _readers.Layout);
            return new FasterStore(target, marker, new ManifestSlots(target), _readers.Layout) { _isUnfinishedBackup = true };
        }
        catch
        {
            marker.Dispose();
            throw;
        }
    }

    public void Dispose()
    {
        lock (_manifestGate)
        {
            lock (_logsGate)
            {
                _isDisposed = true;
                _marker.Dispose();
            }
        }
    }

    /// <summary>Tells a creation that was cut short from a cube whose marker is damaged.</summary>
    private static void RequireNothingStored(CubeDirectory directory, IFile marker)
    {
        List<string> others = directory.List();
        others.Remove(CubeDirectory.MarkerName);
        bool couldBeOurs = marker.Length == 0 || (marker.Length <= Marker.Length && others.Count == 2);
        if (!couldBeOurs || !others.All(name => CubeDirectory.IsSlot(name) && LengthOf(name) <= ManifestSlots.HeaderLength))
        {
            throw new CubeCorruptException(directory.PathOf(CubeDirectory.MarkerName), "it is cut short or fails its checksum");
        }

        long LengthOf(string name)
        {
            using IFile file = directory.Files.OpenRead(directory.PathOf(name));
            return file.Length;
        }
    }

    private string PathOf(long id)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(id);
        return _directory.PathOf(CubeDirectory.LogName(id));
    }

    private Lock.Scope Enter(Lock gate)
    {
        Lock.Scope scope = gate.EnterScope();
        if (_isDisposed)
        {
            scope.Dispose();
            throw new ObjectDisposedException(Name);
        }

        return scope;
    }
}
