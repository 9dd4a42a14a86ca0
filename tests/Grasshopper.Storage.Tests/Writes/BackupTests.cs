namespace Grasshopper.Storage.Tests.Writes;

public class BackupTests
{
    private static readonly Entry[] Expected = [.. Entry.Range(0, 205).Where(r => r.Day != 3)];

    [Test]
    public void A_backup_is_a_cube_of_its_own()
    {
        using var directory = new TempDirectory();
        using Cube<Entry> cube = Fill(FasterCube.Open<Entry>(directory["cube"], Cubes.Small));
        cube.Backup(directory["backups/monday"]);
        cube.Delete(r => true);

        using Cube<Entry> backup = FasterCube.Open<Entry>(directory["backups/monday"]);
        backup.Add(Entry.Of(500));
        backup.ShouldHold([.. Expected, Entry.Of(500)]);
        cube.ShouldHold([]);
    }

    [Test]
    public void A_backup_overwrites_nothing()
    {
        using var directory = new TempDirectory();
        using Cube<Entry> cube = Fill(FasterCube.Open<Entry>(directory["cube"], Cubes.Small));
        using var target = new TempDirectory();
        File.WriteAllText(target["notes.txt"], "mine");
        string[] before = target.Fingerprint();
        Assert.That(() => cube.Backup(target.Path), Throws.TypeOf<CubeException>().With.Message.Contains("notes.txt"));
        Assert.That(() => cube.Backup(directory["cube"]), Throws.TypeOf<CubeException>());
        Assert.That(target.Fingerprint(), Is.EqualTo(before));
        cube.ShouldHold(Expected);
    }

    [Test]
    public void A_backup_holds_up_no_writer_and_keeps_the_state_it_began_with()
    {
        var disk = new SimulatedDisk();
        using Cube<Entry> cube = Fill(disk.Open());
        disk.Fails = operation =>
        {
            if (operation is { Kind: Io.Write, IsOnLog: true })
            {
                disk.Fails = null;
                Waits.Start(() =>
                {
                    cube.Replace(r => true, Entry.Range(1000, 50));
                    cube.Compact();
                }).Finish();
            }

            return false;
        };
        cube.Backup("backup");
        cube.ShouldHold(Entry.Range(1000, 50));
        disk.AfterPowerCut().Rows("backup").ShouldBe(Expected);
    }

    [Test]
    public void A_backup_that_fails_or_is_cancelled_never_passes_for_a_cube_and_harms_nothing([Values] bool isCancelled)
    {
        var disk = new SimulatedDisk();
        using Cube<Entry> cube = Fill(disk.Open());
        int openFiles = disk.OpenFiles, unfinished = 0;
        var operations = disk.Record();
        cube.Backup("whole");
        for (int failing = 0; failing < operations.Count; failing += 3)
        {
            string name = $"backup {failing}";
            using var source = new CancellationTokenSource();
            int count = 0;
            disk.Fails = _ =>
            {
                if (count++ == failing && isCancelled)
                {
                    source.Cancel();
                }

                return count > failing && !isCancelled;
            };
            try
            {
                cube.Backup(name, source.Token);
                disk.Fails = null;
                disk.Rows(name).ShouldBe(Expected);
            }
            catch (Exception e) when (isCancelled ? e is OperationCanceledException : e is CubeException)
            {
                disk.Fails = null;
                if (disk.List(Path.GetFullPath(name)).Contains("backup.unfinished"))
                {
                    unfinished++;
                    Assert.Throws<CubeCorruptException>(() => disk.Rows(name));
                }
                else if (disk.List(Path.GetFullPath(name)).Count > 0)
                {
                    disk.Rows(name).ShouldBe(Expected);
                }
            }

            Assert.That(disk.OpenFiles, Is.EqualTo(openFiles));
        }

        Assert.That(unfinished, Is.GreaterThan(10));
        cube.Add(Entry.Of(500));
        cube.ShouldHold([.. Expected, Entry.Of(500)]);
    }

    private static Cube<Entry> Fill(Cube<Entry> cube)
    {
        cube.AddRange(Entry.Range(0, 200));
        cube.AddRange(Entry.Range(200, 5));
        cube.Delete(r => r.Day == 3);
        return cube;
    }
}
