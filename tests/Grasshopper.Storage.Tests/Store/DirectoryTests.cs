using System.Buffers.Binary;
using Grasshopper.Storage.Faster.Files;

namespace Grasshopper.Storage.Tests.Store;

public class DirectoryTests
{
    private TempDirectory _directory;

    [SetUp]
    public void CreateDirectory() => _directory = new TempDirectory();

    [TearDown]
    public void DeleteDirectory() => _directory.Dispose();

    [Test]
    public void A_second_opener_in_this_process_is_locked_out_until_the_first_is_disposed()
    {
        using (FasterStore.Open(_directory["a/new/cube"]))
        {
            Assert.That(() => FasterStore.Open(_directory["a/../a/new/cube/"]), Throws.TypeOf<CubeLockedException>());
        }

        using var store = FasterStore.Open(_directory["a/new/cube"]);
        Assert.That(store.ReadManifest(), Is.Null);
    }

    [Test]
    public void Another_process_is_locked_out_until_the_holder_is_killed([Values("0", "1")] string disablesLocking)
    {
        (string, string) setting = ("DOTNET_SYSTEM_IO_DISABLEFILELOCKING", disablesLocking);
        using var holder = new Child(["hold", _directory.Path], setting);
        Assert.That(holder.ReadLine(), Is.EqualTo("opened"));
        using var second = new Child(["hold", _directory.Path], setting);
        Assert.That(second.ReadLine(), Is.EqualTo("locked"));
        Assert.That(() => FasterStore.Open(_directory.Path), Throws.TypeOf<CubeLockedException>().With.Message.Contains(_directory.Path));

        holder.Kill();
        Assert.That(() => FasterStore.Open(_directory.Path).Dispose(), Throws.Nothing);
    }

    [Test]
    public void Of_many_that_create_a_cube_at_once_one_wins()
    {
        var stores = new FasterStore[8];
        Waits.InParallel(stores.Length, i =>
        {
            try
            {
                stores[i] = FasterStore.Open(_directory["cube"]);
            }
            catch (CubeLockedException)
            {
            }
        });
        stores.Single(store => store is not null).Dispose();
    }

    [Test]
    public void Someone_elses_directory_is_refused_untouched([Values("notes.txt", "000003.log", "grasshopper.cube")] string name)
    {
        File.WriteAllText(_directory[name], "mine");
        string[] before = _directory.Fingerprint();
        Assert.That(() => FasterStore.Open(_directory.Path), Throws.InstanceOf<CubeException>().With.Message.Contains(name));
        Assert.That(_directory.Fingerprint(), Is.EqualTo(before));
    }

    [Test]
    public void The_root_of_a_volume_counts_as_empty_and_strangers_in_a_cube_are_left_alone()
    {
        Directory.CreateDirectory(_directory["lost+found"]);
        CreateCube();
        File.WriteAllText(_directory["7.records"], "mine");
        using var store = FasterStore.Open(_directory.Path);
        Assert.That(store.ListLogs(), Is.EqualTo(new long[] { 1 }));
    }

    [Test]
    public void A_newer_format_is_refused_untouched()
    {
        CreateCube();
        byte[] marker = [.. File.ReadAllBytes(_directory["grasshopper.cube"]), .. new byte[40]];
        marker[16] = 2;
        BinaryPrimitives.WriteUInt32LittleEndian(marker.AsSpan(^4), Crc32C.Of(marker.AsSpan(..^4)));
        File.WriteAllBytes(_directory["grasshopper.cube"], marker);
        string[] before = _directory.Fingerprint();
        Assert.That(() => FasterStore.Open(_directory.Path), Throws.TypeOf<CubeException>().With.Message.Contains("format version 2"));
        Assert.That(_directory.Fingerprint(), Is.EqualTo(before));
    }

    [Test]
    public void A_damaged_marker_is_refused_untouched()
    {
        CreateCube();
        string path = _directory["grasshopper.cube"];
        foreach ((string how, byte[] bytes) in File.ReadAllBytes(path).Damages())
        {
            File.Delete(path);
            if (bytes is not null)
            {
                File.WriteAllBytes(path, bytes);
            }

            string[] before = _directory.Fingerprint();
            Assert.That(() => FasterStore.Open(_directory.Path), Throws.TypeOf<CubeCorruptException>().With.Message.Contains(path), how);
            Assert.That(_directory.Fingerprint(), Is.EqualTo(before));
        }
    }

    [Test]
    public void A_disposed_store_changes_nothing()
    {
        CreateCube();
        var store = FasterStore.Open(_directory.Path);
        store.Dispose();
        Assert.That(() => store.DeleteLog(1), Throws.TypeOf<ObjectDisposedException>());
        Assert.That(() => store.WriteManifest([]), Throws.TypeOf<ObjectDisposedException>());
    }

    private void CreateCube()
    {
        using var store = FasterStore.Open(_directory.Path);
        store.CreateLog(1).Dispose();
        store.WriteManifest([1, 2, 3]);
    }
}
