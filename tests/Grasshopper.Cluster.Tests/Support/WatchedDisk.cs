using Grasshopper.Storage.Faster.Files;

namespace Grasshopper.Cluster.Tests.Support;

internal sealed record DiskEvent(string Operation, string Path, bool IsDone);

/// <summary>The real disk, with a call before and after each operation. It syncs nothing, since no test here cuts the power.</summary>
internal sealed class WatchedDisk(Action<WatchedDisk, DiskEvent> watcher) : IFileSystem
{
    private static DiskFileSystem Disk => DiskFileSystem.Instance;

    public IReadOnlyList<string> List(string directory) => Watch(nameof(List), directory, () => Disk.List(directory));

    public void CreateDirectory(string directory) => Watch(nameof(CreateDirectory), directory, () => Directory.CreateDirectory(directory));

    public void SyncDirectory(string directory) => Watch(nameof(SyncDirectory), directory, () => Directory.Exists(directory) ? 0 : throw new IOException($"'{directory}' could not be synced."));

    public IFile OpenRead(string path) => new WatchedFile(this, Watch(nameof(OpenRead), path, () => Disk.OpenRead(path)), path);

    public IFile Open(string path, FileMode mode) => new WatchedFile(this, Watch(nameof(Open), path, () => Disk.Open(path, mode)), path);

    public IFile Lock(string path) => throw new NotSupportedException("A lock would outlast a suspended silo.");

    public void Delete(string path) => Watch(nameof(Delete), path, () => Disk.Delete(path));

    private void Watch(string operation, string path, Action action) => Watch(operation, path, () =>
    {
        action();
        return 0;
    });

    private T Watch<T>(string operation, string path, Func<T> action)
    {
        watcher(this, new(operation, path, IsDone: false));
        T result = action();
        watcher(this, new(operation, path, IsDone: true));
        return result;
    }

    private sealed class WatchedFile(WatchedDisk disk, IFile file, string path) : IFile
    {
        public long Length => file.Length;

        public int Read(long position, Span<byte> buffer)
        {
            disk.Watch(nameof(Read), path, () => { });
            return file.Read(position, buffer);
        }

        public void Write(long position, ReadOnlySpan<byte> bytes)
        {
            byte[] copy = bytes.ToArray();
            disk.Watch(nameof(Write), path, () => file.Write(position, copy));
        }

        public void Truncate(long length) => disk.Watch(nameof(Truncate), path, () => file.Truncate(length));

        public void Sync() => disk.Watch(nameof(Sync), path, () => { });

        public void Dispose() => file.Dispose();
    }
}
