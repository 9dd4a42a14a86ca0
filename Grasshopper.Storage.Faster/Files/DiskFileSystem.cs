using Microsoft.Win32.SafeHandles;

namespace Grasshopper.Storage.Faster.Files;

/// <summary>The files of the operating system.</summary>
internal sealed class DiskFileSystem : IFileSystem
{
    private const FileShare Shared = FileShare.ReadWrite | FileShare.Delete;
    private const int WindowsSharingViolation = unchecked((int)0x80070020);

    public static DiskFileSystem Instance { get; } = new();

    public IReadOnlyList<string> List(string directory) => Guard<IReadOnlyList<string>>(() =>
    {
        try
        {
            return [.. Directory.EnumerateFileSystemEntries(directory).Select(path => Path.GetFileName(path))];
        }
        catch (DirectoryNotFoundException)
        {
            return [];
        }
    });

    public void CreateDirectory(string directory)
    {
        // A directory is an entry of its parent, so every parent up to the first that already exists must be synced.
        List<string> parents = [];
        for (string? parent = Path.GetDirectoryName(directory); parent is not null; parent = Path.GetDirectoryName(parent))
        {
            parents.Add(parent);
            if (Directory.Exists(parent))
            {
                break;
            }
        }

        Guard(() => Directory.CreateDirectory(directory));
        if (!OperatingSystem.IsWindows())
        {
            parents.ForEach(parent => Posix.SyncDirectory(parent, mayBeUnreadable: true));
        }
    }

    public void SyncDirectory(string directory)
    {
        // Windows has no such call: NTFS journals a file's name with the file.
        if (!OperatingSystem.IsWindows())
        {
            Posix.SyncDirectory(directory, mayBeUnreadable: false);
        }
    }

    public IFile OpenRead(string path) => new DiskFile(OpenHandle(path, FileMode.Open, FileAccess.Read, Shared), path);

    public IFile Open(string path, FileMode mode) => new DiskFile(OpenHandle(path, mode, FileAccess.ReadWrite, Shared), path);

    public IFile Lock(string path)
    {
        SafeFileHandle handle;
        try
        {
            handle = OpenHandle(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException e) when (e.HResult == (OperatingSystem.IsWindows() ? WindowsSharingViolation : Posix.WouldBlock))
        {
            throw new FileLockedException(path, e);
        }

        if (OperatingSystem.IsWindows())
        {
            return new DiskFile(handle, path);
        }

        try
        {
            // On Unix FileShare.None is only a best effort, which System.IO.DisableFileLocking switches off.
            Posix.Lock(handle, path);
            return new DiskFile(handle, path, unlocks: true);
        }
        catch
        {
            handle.Dispose();
            throw;
        }
    }

    public void Delete(string path) => Guard(() =>
    {
        File.Delete(path);
        return true;
    });

    private static SafeFileHandle OpenHandle(string path, FileMode mode, FileAccess access, FileShare share) =>
        Guard(() => File.OpenHandle(path, mode, access, share));

    private static T Guard<T>(Func<T> operation)
    {
        try
        {
            return operation();
        }
        catch (UnauthorizedAccessException e)
        {
            throw new IOException(e.Message, e);
        }
    }
}
