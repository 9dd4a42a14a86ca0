using Grasshopper.Linq.Storage;

namespace Grasshopper.Storage.Tests.Store;

/// <summary>Manifest number n is a run of the byte n, and names log n. Number 0 is a store without a manifest.</summary>
public class ManifestSlotTests
{
    [Test]
    public void A_manifest_of_megabytes_comes_back_and_a_smaller_one_frees_the_space()
    {
        using var directory = new TempDirectory();
        foreach (byte[] manifest in new[] { 5_000_000, 0, 10 }.Select(new Random(Seeds.Next()).Take))
        {
            using (var store = FasterStore.Open(directory.Path))
            {
                store.WriteManifest(manifest);
            }

            using var reopened = FasterStore.Open(directory.Path);
            Assert.That(reopened.ReadManifest().ToArray().AsSpan().SequenceEqual(manifest));
            Assert.That(new FileInfo(directory["manifest.a"]).Length, Is.EqualTo(16 + manifest.Length));
        }
    }

    [Test]
    public void Two_crashes_in_a_row_at_any_operations_leave_the_old_manifest_or_the_new()
    {
        var random = new Random(Seeds.Next());
        foreach ((SimulatedDisk first, int acknowledged) in Crashes(new SimulatedDisk(), random, writes: 2))
        {
            int found = Find(first.AfterKill());
            Assert.That(found, Is.InRange(acknowledged, acknowledged + 1));
            foreach ((SimulatedDisk second, int seen) in Crashes(first, random, writes: 1))
            {
                Assert.That(Find(second), Is.InRange(Math.Max(acknowledged, seen), found + 1));
            }
        }
    }

    [Test]
    public void What_was_opened_after_a_crash_survives_the_loss_of_either_slot()
    {
        foreach ((SimulatedDisk disk, _) in Crashes(new SimulatedDisk(), new Random(Seeds.Next()), writes: 2))
        {
            int found = Find(disk);
            foreach (string slot in new[] { "manifest.a", "manifest.b" })
            {
                SimulatedDisk damaged = disk.AfterKill();
                damaged[Path.GetFullPath($"cube/{slot}")] = null;
                Assert.That(Find(damaged), Is.EqualTo(found));
            }
        }
    }

    [Test]
    public void A_write_that_follows_a_failed_one_is_still_atomic([Values] bool reopens)
    {
        var random = new Random(Seeds.Next());
        for (int failing = 0; ; failing++)
        {
            var disk = new SimulatedDisk();
            var store = FasterStore.Open("cube", disk);
            Write(store, 1);
            int count = 0;
            disk.Fails = _ => count++ == failing;
            try
            {
                Write(store, 2);
                Assert.That(failing, Is.GreaterThan(8).And.EqualTo(count));
                return;
            }
            catch (IOException)
            {
            }

            List<SimulatedDisk> crashes = [];
            disk.Fails = _ =>
            {
                crashes.AddRange([disk.AfterPowerCut(), disk.AfterPowerCut(random)]);
                return false;
            };
            if (reopens)
            {
                store.Dispose();
                store = FasterStore.Open("cube", disk);
            }

            Write(store, 3);
            store.Dispose();
            Assert.That(crashes.Select(Find), Is.All.InRange(1, 3));
            Assert.That(Find(disk.AfterPowerCut()), Is.EqualTo(3));
        }
    }

    [Test]
    public void Damage_to_one_slot_is_harmless_and_to_both_is_never_an_empty_cube()
    {
        var disk = new SimulatedDisk();
        using (var store = FasterStore.Open("cube", disk))
        {
            Write(store, 1);
            Write(store, 2);
        }

        string[] slots = [.. disk.Paths.Where(path => path.Contains("manifest."))];
        foreach (int slot in new[] { 0, 1 })
        {
            foreach ((string how, byte[] bytes) in disk[slots[slot]].Damages())
            {
                SimulatedDisk one = disk.AfterKill(), both = disk.AfterKill();
                one[slots[slot]] = both[slots[0]] = both[slots[1]] = bytes;
                Assert.That(Find(one), Is.EqualTo(2), how);
                Assert.That(() => Find(both), Throws.TypeOf<CubeCorruptException>(), how);
            }
        }
    }

    [Test]
    public void A_backup_opens_as_damaged_until_it_is_whole()
    {
        var disk = new SimulatedDisk();
        var random = new Random(Seeds.Next());
        using var store = FasterStore.Open("source", disk);
        List<SimulatedDisk> crashes = [];
        disk.Fails = _ =>
        {
            crashes.AddRange([disk.AfterKill(), disk.AfterPowerCut(random)]);
            return false;
        };
        using (ICubeStore backup = store.CreateBackup("cube"))
        {
            Write(backup, 1);
        }

        Assert.That(Find(disk.AfterPowerCut()), Is.EqualTo(1));
        foreach (SimulatedDisk crash in crashes.Where(crash => crash.List(Path.GetFullPath("cube")).Count > 0))
        {
            if (crash.Paths.Any(path => path.EndsWith("backup.unfinished")))
            {
                Assert.That(() => Find(crash), Throws.TypeOf<CubeCorruptException>().With.Message.Contains("not finished"));
            }
            else
            {
                Assert.That(Find(crash), Is.EqualTo(1));
            }
        }
    }

    private static byte[] Manifest(int number) => [.. Enumerable.Repeat((byte)number, number % 2 == 0 ? 100 : 300)];

    private static void Write(ICubeStore store, int number)
    {
        store.DeleteLog(number);
        store.CreateLog(number).Dispose();
        store.WriteManifest(Manifest(number));
    }

    private static int Find(SimulatedDisk disk)
    {
        using var store = FasterStore.Open("cube", disk);
        if (store.ReadManifest()?.ToArray() is not { } manifest)
        {
            return 0;
        }

        Assert.That(manifest.AsSpan().SequenceEqual(Manifest(manifest[0])));
        store.OpenLog(manifest[0]).Dispose();
        return manifest[0];
    }

    /// <summary>Opens the store and writes manifests. Returns what a crash before each operation leaves, and the number last seen.</summary>
    private static List<(SimulatedDisk Disk, int Seen)> Crashes(SimulatedDisk disk, Random random, int writes)
    {
        List<(SimulatedDisk, int)> crashes = [];
        int seen = 0;
        disk.Fails = _ =>
        {
            crashes.AddRange([(disk.AfterKill(), seen), (disk.AfterPowerCut(), seen), (disk.AfterPowerCut(random), seen)]);
            return false;
        };
        using var store = FasterStore.Open("cube", disk);
        seen = store.ReadManifest()?.ToArray()[0] ?? 0;
        for (int i = 0; i < writes; i++, seen++)
        {
            Write(store, seen + 1);
        }

        crashes.Add((disk.AfterPowerCut(), seen));
        return crashes;
    }
}
