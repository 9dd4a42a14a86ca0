using Microsoft.Win32.SafeHandles;

namespace Grasshopper.Storage.Faster.Files;

/// <summary>A file of the operating system, read and written on the calling thread.</summary>
internal sealed class DiskFile(SafeFileHandle handle, string path, bool unlocks = false) : IFile
{
    public long Length => RandomAccess.GetLength(handle);

    public int Read(long position, Span<byte> buffer)
    {
        try
        {
            int total = 0;
            while (total < buffer.Length && RandomAccess.Read(handle, buffer[total..], position + total) is > 0 and int count)
            {
                total += count;
            }

            return total;
        }
        catch (UnauthorizedAccessException e)
        {
            throw new IOException(e.Message, e);
        }
    }

    public void Write(long position, ReadOnlySpan<byte> bytes)
    {
        try
        {
            RandomAccess.Write(handle, bytes, position);
        }
        catch (Exception e) when (e is UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // The second is how .NET reports a file that has reached its size limit.
            throw new IOException($"'{path}' cannot be written: {e.Message}", e);
        }
    }

    public void Truncate(long length)
    {
        try
        {
            RandomAccess.SetLength(handle, length);
        }
        catch (UnauthorizedAccessException e)
        {
            throw new IOException(e.Message, e);
        }
    }

    public void Sync()
    {
        if (OperatingSystem.IsWindows())
        {
            RandomAccess.FlushToDisk(handle);
        }
        else
        {
            Posix.Sync(handle, path);
        }
    }

    public void Dispose()
    {
        // Closing is not enough: a child process shares the lock between its fork and its exec.
        if (unlocks && !handle.IsClosed)
        {
            Posix.Unlock(handle);
        }

        handle.Dispose();
    }
}
