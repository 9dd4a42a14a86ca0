using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using Grasshopper.Storage.Faster.Files;

namespace Grasshopper.Storage.Tests.Support;

internal enum Io
{
    List,
    CreateDirectory,
    SyncDirectory,
    Open,
    Delete,
    Read,
    Write,
    Truncate,
    Sync,
}

internal readonly record struct Operation(Io Kind, string Path, long Position = 0, int Length = 0)
{
    public bool IsOnLog => Path.EndsWith(".records", StringComparison.Ordinal);
}

/// <summary>A disk in memory that can fail any operation, and can show what a killed process or a power cut would leave.</summary>
internal sealed class SimulatedDisk : IFileSystem
{
    private readonly Lock _gate = new();
    private readonly HashSet<string> _locked = [];
    private SortedDictionary<string, SimulatedContent> _visible = new(StringComparer.Ordinal);
    private SortedDictionary<string, SimulatedContent> _durable = new(StringComparer.Ordinal);
    private int _openFiles;

    /// <summary>Sees each operation before it happens, and may block it or fail it by returning true.</summary>
    public Func<Operation, bool> Fails { get; set; }

    public int OpenFiles => Volatile.Read(ref _openFiles);

    public long Size => Locked(() => _visible.Values.Sum(content => (long)content.Visible.Count));

    public string[] Paths => Locked(() => _visible.Keys.ToArray());

    /// <summary>The bytes of a file. Setting them, or null to delete it, is durable at once.</summary>
    public byte[] this[string path]
    {
        get => Locked(() => _visible[path].Visible.ToArray());
        set => Locked(() => value is null ? _visible.Remove(path) | _durable.Remove(path) : (_visible[path] = _durable[path] = new SimulatedContent(value)) is null);
    }

    /// <summary>Starts noting every operation.</summary>
    public ConcurrentQueue<Operation> Record()
    {
        ConcurrentQueue<Operation> operations = [];
        Fails = operation =>
        {
            operations.Enqueue(operation);
            return false;
        };
        return operations;
    }

    /// <summary>The disk as the next process would find it if this one died now. What was not synced is still at risk.</summary>
    public SimulatedDisk AfterKill() => Locked(() =>
    {
        var copies = _visible.Values.Union(_durable.Values).ToDictionary(content => content, content => content.Copy());
        return new SimulatedDisk { _visible = Map(_visible), _durable = Map(_durable) };

        SortedDictionary<string, SimulatedContent> Map(SortedDictionary<string, SimulatedContent> files) =>
            new(files.ToDictionary(file => file.Key, file => copies[file.Value]), StringComparer.Ordinal);
    });

    /// <summary>The disk after a power cut now. All that was not synced is lost, or with <paramref name="tears"/> any part of it.</summary>
    public SimulatedDisk AfterPowerCut(Random tears = null) => Locked(() =>
    {
        var disk = new SimulatedDisk();
        foreach (string path in _durable.Keys.Union(_visible.Keys))
        {
            if ((tears?.Next(2) == 0 ? _visible : _durable).TryGetValue(path, out SimulatedContent content))
            {
                disk._visible[path] = disk._durable[path] = content.AfterPowerCut(tears);
            }
        }

        return disk;
    });

    public IReadOnlyList<string> List(string directory) =>
        Do(new(Io.List, directory), () => In(_visible, directory).Select(Path.GetFileName).ToArray());

    public void CreateDirectory(string directory) => Do(new(Io.CreateDirectory, directory), () => true);

    public void SyncDirectory(string directory) => Do(new(Io.SyncDirectory, directory), () =>
    {
        In(_durable, directory).ForEach(path => _durable.Remove(path));
        In(_visible, directory).ForEach(path => _durable[path] = _visible[path]);
        return true;
    });

    public IFile OpenRead(string path) => Open(path, FileMode.Open);

    public IFile Open(string path, FileMode mode) => Do(new(Io.Open, path), () => new Handle(this, path, Find(path, mode), isLock: false));

    public IFile Lock(string path) => Do(new(Io.Open, path), () =>
        _locked.Add(path) ? new Handle(this, path, Find(path, FileMode.OpenOrCreate), isLock: true) : throw new FileLockedException(path));

    public void Delete(string path) => Do(new(Io.Delete, path), () => _visible.Remove(path));

    private static List<string> In(SortedDictionary<string, SimulatedContent> files, string directory) =>
        [.. files.Keys.Where(path => Path.GetDirectoryName(path) == directory)];

    private SimulatedContent Find(string path, FileMode mode)
    {
        bool exists = _visible.TryGetValue(path, out SimulatedContent content);
        if (mode == (exists ? FileMode.CreateNew : FileMode.Open))
        {
            throw exists ? new IOException($"'{path}' exists.") : new FileNotFoundException(path);
        }

        _openFiles++;
        return content ?? (_visible[path] = new SimulatedContent([]));
    }

    private T Do<T>(Operation operation, Func<T> action, Action onFailure = null)
    {
        bool fails = Fails?.Invoke(operation) == true;
        lock (_gate)
        {
            if (fails)
            {
                onFailure?.Invoke();
                throw new IOException($"Simulated failure of {operation}");
            }

            return action();
        }
    }

    private T Locked<T>(Func<T> action)
    {
        lock (_gate)
        {
            return action();
        }
    }

    private sealed class Handle(SimulatedDisk disk, string path, SimulatedContent content, bool isLock) : IFile
    {
        private bool _isDisposed;

        public long Length => disk.Locked(() => content.Visible.Count);

        public int Read(long position, Span<byte> buffer)
        {
            int length = buffer.Length;
            ObjectDisposedException.ThrowIf(_isDisposed, this);
            byte[] bytes = disk.Do(new(Io.Read, path, position, length), () =>
            {
                Span<byte> rest = CollectionsMarshal.AsSpan(content.Visible)[(int)Math.Min(position, content.Visible.Count)..];
                return rest[..Math.Min(length, rest.Length)].ToArray();
            });
            bytes.CopyTo(buffer);
            return bytes.Length;
        }

        public void Write(long position, ReadOnlySpan<byte> bytes)
        {
            // A write that fails gets half-way, as on a disk that fills up.
            byte[] copy = bytes.ToArray();
            Change(new(Io.Write, path, position, copy.Length), () => content.Change((int)position, copy), () => content.Change((int)position, copy[..(copy.Length / 2)]));
        }

        public void Truncate(long length) => Change(new(Io.Truncate, path, length), () => content.Change((int)length, null), null);

        public void Sync() => Change(new(Io.Sync, path), content.Sync, content.ForgetUnsynced);

        public void Dispose()
        {
            lock (disk._gate)
            {
                if (!_isDisposed)
                {
                    disk._openFiles--;
                    disk._locked.RemoveWhere(locked => isLock && locked == path);
                }

                _isDisposed = true;
            }
        }

        private void Change(Operation operation, Action change, Action onFailure) => disk.Do(operation, () =>
        {
            ObjectDisposedException.ThrowIf(_isDisposed, this);
            change();
            return true;
        }, onFailure);
    }
}
