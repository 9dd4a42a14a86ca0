using System.Globalization;
using Grasshopper.Linq;
using Grasshopper.Storage.Faster.Files;

namespace Grasshopper.Storage.Faster;

/// <summary>The names of a cube's files, and which directories may be used.</summary>
internal sealed class CubeDirectory(IFileSystem files, string directory)
{
    public const string MarkerName = "grasshopper.cube";
    public const string UnfinishedName = "backup.unfinished";

    private const string LogExtension = ".records";

    public IFileSystem Files => files;

    /// <summary>The full path, so that the cube stays put when the working directory changes.</summary>
    public string Name { get; } = Path.TrimEndingDirectorySeparator(Path.GetFullPath(directory));

    public static string SlotName(int slot) => slot == 0 ? "manifest.a" : "manifest.b";

    public static string LogName(long id) => id.ToString("D8", CultureInfo.InvariantCulture) + LogExtension;

    public static long? LogId(string name) =>
        long.TryParse(Path.GetFileNameWithoutExtension(name), NumberStyles.None, CultureInfo.InvariantCulture, out long id) && name == LogName(id) ? id : null;

    public static bool IsSlot(string name) => name == SlotName(0) || name == SlotName(1);

    public string PathOf(string name) => Path.Combine(Name, name);

    /// <summary>What the directory holds, but for what a file system or a file browser puts into an empty one.</summary>
    public List<string> List() => [.. files.List(Name).Where(name => name is not ("lost+found" or ".DS_Store"))];

    public void Sync() => files.SyncDirectory(Name);

    /// <summary>Takes the lock, creating an empty marker if there is none.</summary>
    public IFile Lock()
    {
        try
        {
            return files.Lock(PathOf(MarkerName));
        }
        catch (FileLockedException e)
        {
            throw new CubeLockedException(Name, e);
        }
    }

    /// <summary>Refuses a directory that is neither empty nor a cube, before anything in it is touched.</summary>
    public void RequireCubeOrEmpty(List<string> names)
    {
        if (names.Contains(UnfinishedName))
        {
            throw new CubeCorruptException(Name, "it holds a backup that was not finished");
        }

        if (names.Count == 0 || names.Contains(MarkerName))
        {
            return;
        }

        throw names.Any(name => IsSlot(name) || LogId(name) is not null)
            ? new CubeCorruptException(PathOf(MarkerName), "the file is missing")
            : new CubeException($"'{Name}' holds files that are not a cube's, such as '{names[0]}'. Give the cube a new or empty directory.");
    }
}
