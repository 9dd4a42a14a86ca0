using Grasshopper.Storage.Faster.Files;

namespace Grasshopper.Cluster.Ownership;

/// <summary>A disk on which nothing is opened for writing, and no sync succeeds, unless the directory is still ours afterwards.</summary>
/// <param name="disk">The shared storage.</param>
/// <param name="verify">Throws <see cref="IOException"/> once the directory has been taken over.</param>
internal sealed class FencedFileSystem(IFileSystem disk, Action verify) : IFileSystem
{
    public IReadOnlyList<string> List(string directory) => disk.List(directory);

    // A store creates its directory if that is missing, which would bring a lost one back as an empty cube.
    public void CreateDirectory(string directory) => verify();

    public void SyncDirectory(string directory) => disk.SyncDirectory(directory);

    public IFile OpenRead(string path) => disk.OpenRead(path);

    // Over a network, a path can be resolved before a takeover and opened after it.
    public IFile Open(string path, FileMode mode)
    {
        IFile file = disk.Open(path, mode);
        try
        {
            verify();
            return new FencedFile(file, verify);
        }
        catch (IOException)
        {
            file.Dispose();
            throw;
        }
    }

    // A suspended silo would hold a lock for as long as it sleeps. The claim does the lock's work.
    public IFile Lock(string path) => Open(path, FileMode.OpenOrCreate);

    public void Delete(string path)
    {
        verify();
        disk.Delete(path);
    }

    private sealed class FencedFile(IFile file, Action verify) : IFile
    {
        public long Length => file.Length;

        public int Read(long position, Span<byte> buffer) => file.Read(position, buffer);

        public void Write(long position, ReadOnlySpan<byte> bytes) => file.Write(position, bytes);

        public void Truncate(long length) => file.Truncate(length);

        public void Sync()
        {
            file.Sync();
            verify();
        }

        public void Dispose() => file.Dispose();
    }
}
