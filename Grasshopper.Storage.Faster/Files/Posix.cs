using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Grasshopper.Storage.Faster.Files;

/// <summary>What .NET does not offer on Unix: syncing a directory, syncing data without timestamps, and a lock that is certain.</summary>
internal static partial class Posix
{
    // These numbers are the same on Linux, macOS and the BSDs.
    private const int Interrupted = 4;
    private const int AccessDenied = 13;
    private const int Invalid = 22;
    private const int LockExclusive = 2;
    private const int LockWithoutWaiting = 4;
    private const int LockRelease = 8;

    // F_FULLFSYNC. Apple's fsync leaves the data in the drive's cache.
    private const int AppleFullSync = 51;

    public static int WouldBlock => IsLinux ? 11 : 35;

    private static bool IsLinux => OperatingSystem.IsLinux() || OperatingSystem.IsAndroid();

    private static bool IsApple => OperatingSystem.IsMacOS() || OperatingSystem.IsIOS() || OperatingSystem.IsTvOS();

    public static void Sync(SafeFileHandle file, string path)
    {
        int error = Call(file, static descriptor => IsLinux ? DataSync(descriptor) : FullSync(descriptor));
        if (error != 0)
        {
            throw Failure("synced", path, error);
        }
    }

    public static void SyncDirectory(string path, bool mayBeUnreadable)
    {
        nint directory = OpenDirectory(path);
        int error = directory == 0 ? Marshal.GetLastPInvokeError() : Call(DescriptorOf(directory), FullSync);
        if (directory != 0)
        {
            _ = CloseDirectory(directory);
        }

        // Some file systems cannot sync a directory, and say so with EINVAL.
        if (error is not (0 or Invalid) && !(error == AccessDenied && mayBeUnreadable))
        {
            throw Failure("synced", path, error);
        }
    }

    public static void Lock(SafeFileHandle file, string path)
    {
        int error = Call(file, static descriptor => Flock(descriptor, LockExclusive | LockWithoutWaiting));
        if (error != 0)
        {
            throw error == WouldBlock ? new FileLockedException(path) : Failure("locked", path, error);
        }
    }

    public static void Unlock(SafeFileHandle file) => Call(file, static descriptor => Flock(descriptor, LockRelease));

    private static int FullSync(int descriptor)
    {
        if (!IsApple)
        {
            return FileSync(descriptor);
        }

        // Only a file system that lacks the call (ENOTSUP, ENOTTY, EINVAL) gets the weaker one. A failure stays a failure.
        int result = Control(descriptor, AppleFullSync);
        return result < 0 && Marshal.GetLastPInvokeError() is 45 or 25 or Invalid ? FileSync(descriptor) : result;
    }

    private static int Call(SafeFileHandle file, Func<int, int> function)
    {
        bool held = false;
        try
        {
            file.DangerousAddRef(ref held);
            return Call((int)file.DangerousGetHandle(), function);
        }
        finally
        {
            if (held)
            {
                file.DangerousRelease();
            }
        }
    }

    /// <summary>Returns the error number, or 0.</summary>
    private static int Call(int descriptor, Func<int, int> function)
    {
        int error;
        do
        {
            error = function(descriptor) < 0 ? Marshal.GetLastPInvokeError() : 0;
        }
        while (error == Interrupted);
        return error;
    }

    private static IOException Failure(string verb, string path, int error) =>
        new($"'{path}' cannot be {verb}: {Marshal.GetPInvokeErrorMessage(error)}.", error);

    [LibraryImport("libc", EntryPoint = "fsync", SetLastError = true)]
    private static partial int FileSync(int descriptor);

    [LibraryImport("libc", EntryPoint = "fdatasync", SetLastError = true)]
    private static partial int DataSync(int descriptor);

    [LibraryImport("libc", EntryPoint = "fcntl", SetLastError = true)]
    private static partial int Control(int descriptor, int command);

    [LibraryImport("libc", EntryPoint = "flock", SetLastError = true)]
    private static partial int Flock(int descriptor, int operation);

    [LibraryImport("libc", EntryPoint = "opendir", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint OpenDirectory(string path);

    [LibraryImport("libc", EntryPoint = "dirfd")]
    private static partial int DescriptorOf(nint directory);

    [LibraryImport("libc", EntryPoint = "closedir")]
    private static partial int CloseDirectory(nint directory);
}
