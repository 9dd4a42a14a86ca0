using Grasshopper.Linq;
using Grasshopper.Storage.Faster;
using Grasshopper.Storage.Faster.Files;

namespace Grasshopper.Cluster.Ownership;

/// <summary>
/// One owner's hold on a store in shared storage. The store lies in a directory named for its owner, and a new owner renames
/// that. From then on the old owner's paths lead nowhere, and it fails the check that follows each of its syncs. So whatever
/// it has acknowledged was durable before the rename, and it can acknowledge nothing more.
/// </summary>
internal sealed class Claim
{
    private const string OwnerPrefix = "owner-";
    private const string CopySuffix = ".copy";
    private const int Attempts = 5;

    private readonly IFileSystem _disk;
    private readonly string _home;

    private Claim(string home, IFileSystem disk) => (_disk, _home, Location) = (disk, home, Path.Combine(home, $"{OwnerPrefix}{Guid.NewGuid():N}"));

    public string Location { get; }

    /// <summary>False also if the storage cannot be reached, which is the safe answer.</summary>
    public bool IsHeld => Directory.Exists(Location);

    /// <summary>Makes a new, empty store.</summary>
    public static FasterStore CreateStore(string home, IFileSystem disk)
    {
        Claim claim = new(home, disk);
        disk.CreateDirectory(claim.Location);
        return claim.OpenFenced();
    }

    /// <summary>Takes a store from its last owner, dead or alive.</summary>
    public static Claim Take(string home, IFileSystem disk)
    {
        Claim claim = new(home, disk);
        for (int attempt = 1; !claim.TryRename(); attempt++)
        {
            if (attempt == Attempts)
            {
                throw new CubeCorruptException(home, "this silo does not find exactly one owner's directory in it");
            }
        }

        return claim;
    }

    /// <exception cref="IOException">Another owner has taken the store.</exception>
    public void Verify()
    {
        if (!IsHeld)
        {
            throw new IOException($"'{Location}' has been taken over by another silo, or cannot be reached.");
        }
    }

    /// <summary>
    /// Opens the store, which has a manifest. The last owner may still append to a log that it has open, so the caller must move
    /// on to a new write-ahead log before it shows anything that it read from the old one.
    /// </summary>
    public FasterStore OpenStore()
    {
        _disk.SyncDirectory(_home);
        DetachManifests();
        FasterStore store = OpenFenced();
        if (store.ReadManifest() is null)
        {
            // A store whose files were lost, or are just being deleted after a split, opens as a new one.
            store.Dispose();
            throw new CubeCorruptException(Location, "it has lost its manifest");
        }

        return store;
    }

    private FasterStore OpenFenced() => FasterStore.Open(Location, new FencedFileSystem(_disk, Verify));

    private bool TryRename()
    {
        if (_disk.List(_home).Where(name => name.StartsWith(OwnerPrefix, StringComparison.Ordinal)).ToList() is not [string last])
        {
            return false;
        }

        try
        {
            Directory.Move(Path.Combine(_home, last), Location);
            return true;
        }
        catch (IOException) when (!Directory.Exists(Path.Combine(_home, last)))
        {
            // Another silo was first or, over a network, this rename was sent twice.
            return IsHeld;
        }
    }

    // The last owner may have a manifest open, about to overwrite it. Each is replaced by a copy, which that write cannot reach.
    private void DetachManifests()
    {
        IReadOnlyList<string> names = _disk.List(Location);
        if (!names.Contains(CubeDirectory.MarkerName))
        {
            Verify();
            throw new CubeCorruptException(Path.Combine(Location, CubeDirectory.MarkerName), "the file is missing");
        }

        foreach (string name in names.Where(name => name.EndsWith(CopySuffix, StringComparison.Ordinal)))
        {
            _disk.Delete(Path.Combine(Location, name));
        }

        foreach (string slot in names.Where(CubeDirectory.IsSlot).Select(name => Path.Combine(Location, name)))
        {
            string copy = $"{slot}.{Guid.NewGuid():N}{CopySuffix}";
            using (IFile source = _disk.OpenRead(slot), target = _disk.Open(copy, FileMode.CreateNew))
            {
                byte[] content = new byte[source.Length];
                target.Write(0, content.AsSpan(0, source.Read(0, content)));
                target.Sync();
            }

            File.Move(copy, slot, overwrite: true);
        }

        _disk.SyncDirectory(Location);
    }
}
