namespace Grasshopper.Storage.Tests.Faults;

public class DamageTests
{
    public enum History
    {
        Written,
        BackedUp,
        KilledThenOnlyRead,
    }

    [Test]
    public void After_a_clean_close_damage_to_any_file_gives_the_right_answer_or_says_so([Values] History history)
    {
        int seed = Seeds.Next();
        var disk = new SimulatedDisk();
        Entry[] expected = [];
        using (Cube<Entry> cube = disk.Open())
        {
            // These steps leave segments, deleted rows and a write-ahead log with rows and deletes in it.
            foreach (Step step in new[] { 2, 3, 7, 12, 16 }.Select(number => new Step(seed, 0, number)))
            {
                step.Run(cube);
                expected = step.Apply(expected);
            }

            cube.Backup("backup");
            if (history == History.KilledThenOnlyRead)
            {
                disk = disk.AfterKill();
                disk.Rows().ShouldBe(expected);
            }
        }

        string directory = history == History.BackedUp ? "backup" : "cube";
        foreach (string path in disk.Paths.Where(path => Path.GetDirectoryName(path) == Path.GetFullPath(directory)))
        {
            int refused = 0;
            foreach ((string how, byte[] bytes) in disk[path].Damages(step: 23))
            {
                SimulatedDisk damaged = disk.AfterKill();
                damaged[path] = bytes;
                try
                {
                    damaged.Rows(directory).ShouldBe(expected, $"{path} {how}");
                }
                catch (CubeCorruptException e)
                {
                    refused++;
                    Assert.That(e.Message, Does.Contain(path));
                    Assert.That(damaged.OpenFiles, Is.Zero);

                    // Being refused did no harm: with the file put back, all is there.
                    if (refused % 8 == 1)
                    {
                        damaged[path] = disk[path];
                        damaged.Rows(directory).ShouldBe(expected, $"{path} restored");
                    }
                }
            }

            Assert.That(refused, path.Contains("manifest.") ? Is.Zero : Is.Positive, path);
        }
    }

    [Test]
    public void A_merge_never_turns_damaged_rows_into_good_ones()
    {
        var disk = new SimulatedDisk();
        using (Cube<Entry> cube = disk.Open())
        {
            cube.AddRange(Entry.Range(0, 30));
            cube.AddRange(Entry.Range(30, 30));
        }

        string path = disk.Paths.Where(path => path.EndsWith(".records")).MaxBy(path => disk[path].Length);
        byte[] whole = disk[path];
        disk[path] = whole.WithBitFlipped(8 * 80);
        Assert.Throws<CubeCorruptException>(() =>
        {
            using Cube<Entry> cube = disk.Open();
            cube.Compact();
        });

        disk[path] = whole;
        disk.Rows().ShouldBe(Entry.Range(0, 60));
    }

    [Test]
    public void A_cube_on_a_full_disk_opens_and_answers([Values] bool wasKilled)
    {
        var disk = new SimulatedDisk();
        using (Cube<Entry> cube = disk.Open())
        {
            cube.AddRange(Entry.Range(0, 100));
            cube.Add(Entry.Of(100));
            disk = wasKilled ? disk.AfterKill() : disk;
        }

        disk.Fails = operation => operation.Kind == Io.Write;
        using (Cube<Entry> cube = disk.Open())
        {
            Assert.That(() => cube.Add(Entry.Of(101)), Throws.TypeOf<CubeException>().With.InnerException.InstanceOf<IOException>());
            cube.ShouldHold(Entry.Range(0, 101));
        }

        disk.Fails = null;
        disk.Rows().ShouldBe(Entry.Range(0, 101));
    }

    [Test]
    public void The_public_door_reports_a_lock_and_a_path_that_is_a_file()
    {
        using var directory = new TempDirectory();
        using Cube<Entry> cube = FasterCube.Open<Entry>(directory["cube"]);
        Assert.That(() => FasterCube.Open<Entry>(directory["cube"]), Throws.TypeOf<CubeLockedException>());

        File.WriteAllText(directory["file"], "mine");
        Assert.That(() => FasterCube.Open<Entry>(directory["file"]), Throws.TypeOf<CubeException>().With.Message.Contains(directory["file"]));
        Assert.That(File.ReadAllText(directory["file"]), Is.EqualTo("mine"));
    }
}
