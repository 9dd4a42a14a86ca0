namespace Grasshopper.Storage.Faster.Files;

/// <summary>
/// Every operation that the store asks of a disk, so that tests can fail any of them and cut the power. Whatever goes
/// wrong is an <see cref="IOException"/>.
/// </summary>
internal interface IFileSystem
{
    /// <summary>The names of the files and directories in a directory, or none if it does not exist.</summary>
    IReadOnlyList<string> List(string directory);

    /// <summary>Creates a directory unless it exists, and makes its existence durable.</summary>
    void CreateDirectory(string directory);

    /// <summary>Makes durable which files a directory holds.</summary>
    void SyncDirectory(string directory);

    /// <summary>Opens a file for reading.</summary>
    /// <exception cref="FileNotFoundException">The file does not exist.</exception>
    IFile OpenRead(string path);

    /// <summary>Opens a file for reading and writing.</summary>
    IFile Open(string path, FileMode mode);

    /// <summary>Opens or creates a file, and keeps every other locker out until it is disposed or the process ends.</summary>
    /// <exception cref="FileLockedException">Someone else holds the lock.</exception>
    IFile Lock(string path);

    /// <summary>Removes a file, if it exists.</summary>
    void Delete(string path);
}

/// <summary>An open file. Thread-safe, and throws <see cref="ObjectDisposedException"/> once disposed.</summary>
internal interface IFile : IDisposable
{
    long Length { get; }

    /// <summary>Fills the buffer, or as much of it as the file has, and returns how many bytes that was.</summary>
    int Read(long position, Span<byte> buffer);

    void Write(long position, ReadOnlySpan<byte> bytes);

    void Truncate(long length);

    /// <summary>Makes the content and the length durable.</summary>
    void Sync();
}

internal sealed class FileLockedException(string path, Exception? cause = null) : IOException($"'{path}' is locked.", cause);
