namespace Grasshopper.Import.Streams;

/// <summary>Bytes that are written and then read back: in memory while they are few, and then in a temporary file.</summary>
internal sealed class Spool : IDisposable
{
    private const int MemoryBytes = 1 << 20;

    private Stream _stream = new MemoryStream();

    public void Write(ReadOnlySpan<byte> bytes)
    {
        if (_stream is MemoryStream memory && memory.Length + bytes.Length > MemoryBytes)
        {
            _stream = CreateFile();
            memory.WriteTo(_stream);
        }

        _stream.Write(bytes);
    }

    /// <summary>Ends the writing, and gives what was written.</summary>
    public Stream Rewind()
    {
        _stream.Position = 0;
        return _stream;
    }

    public void Dispose() => _stream.Dispose();

    // Only its owner may read the file, and it goes even if the process is killed.
    private static FileStream CreateFile()
    {
        string path = Path.Combine(Path.GetTempPath(), $"grasshopper-import-{Guid.NewGuid():N}");
        FileStreamOptions options = new() { Mode = FileMode.CreateNew, Access = FileAccess.ReadWrite, BufferSize = 64 * 1024 };
        if (OperatingSystem.IsWindows())
        {
            options.Options = FileOptions.DeleteOnClose;
            return new FileStream(path, options);
        }

        options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        FileStream file = new(path, options);
        File.Delete(path);
        return file;
    }
}
