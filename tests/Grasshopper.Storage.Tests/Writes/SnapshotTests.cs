using System.Runtime.CompilerServices;

namespace Grasshopper.Storage.Tests.Writes;

public class SnapshotTests
{
    private static readonly Entry[] Rows = Entry.Range(0, 305);

    private SimulatedDisk _disk;
    private Cube<Entry> _cube;

    [SetUp]
    public void Open()
    {
        _disk = new SimulatedDisk();
        using (Cube<Entry> cube = _disk.Open())
        {
            cube.AddRange(Rows[..300]);
        }

        // A cube that was just opened has nothing in its cache, so a snapshot really needs its files.
        _cube = _disk.Open();
        _cube.AddRange(Rows[300..]);
    }

    [TearDown]
    public void Close() => _cube.Dispose();

    [Test]
    public void An_open_enumerator_sees_one_state_through_writes_and_compaction_and_then_frees_it()
    {
        List<Entry> seen = [];
        foreach (Entry row in _cube)
        {
            if (seen.Count == 0)
            {
                _cube.Delete(r => r.Day < 25);
                _cube.Add(Entry.Of(1000));
                _cube.Replace(r => true, Entry.Range(2000, 20));
                _cube.Compact();
                Assert.That(_disk.Logs(), Is.GreaterThan(5));
            }

            seen.Add(row);
        }

        seen.Sorted().ShouldBe(Rows);
        _cube.ShouldHold(Entry.Range(2000, 20));
        Waits.Until(() => _disk.Logs() <= 2, "the old segments are deleted");
    }

    [Test]
    public void An_abandoned_enumerator_pins_its_files_only_until_it_is_collected()
    {
        StrongBox<object> enumerator = StartEnumerating();
        _cube.Delete(r => true);
        _cube.Compact();
        Assert.That(_disk.Logs(), Is.GreaterThan(5));

        enumerator.Value = null;
        Waits.Until(() =>
        {
            GC.Collect();
            GC.WaitForPendingFinalizers();
            return _disk.Logs() <= 1;
        }, "the old segments are deleted");
    }

    [Test]
    public void An_enumerator_that_outlives_its_cube_throws_and_leaves_the_next_owner_alone()
    {
        IEnumerator<Entry> enumerator = _cube.GetEnumerator();
        enumerator.MoveNext();
        _cube.Replace(r => true, Entry.Range(0, 100));
        _cube.Compact();
        _cube.Dispose();
        Assert.That(_disk.OpenFiles, Is.Zero);

        _cube = _disk.Open();
        _cube.AddRange(Entry.Range(100, 400));
        Assert.Throws<ObjectDisposedException>(() =>
        {
            while (enumerator.MoveNext())
            {
            }
        });
        enumerator.Dispose();
        _disk.AfterKill().Rows().ShouldBe(Entry.Range(0, 500));
    }

    [Test]
    public void Dispose_ends_running_queries_and_writes_with_ObjectDisposedException([Values] bool isDurable)
    {
        int seed = Seeds.Next();
        for (int round = 0; round < 25; round++)
        {
            var disk = new SimulatedDisk();
            Cube<Entry> cube = isDurable ? disk.Open(Cubes.Merging) : Cube.Create<Entry>(Cubes.Merging);
            cube.AddRange(Entry.Range(0, 200, lane: 9));
            Entry[][] written = [[], []];
            int steps = 0, limit = round;
            Task users = Waits.Start(() => Waits.InParallel(4, lane => Assert.Throws<ObjectDisposedException>(() =>
            {
                for (int number = 0; ; number++)
                {
                    if (lane < 2)
                    {
                        var step = new Step(seed, lane, number);
                        step.Run(cube);
                        written[lane] = step.Apply(written[lane]);
                        Interlocked.Increment(ref steps);
                    }
                    else
                    {
                        Assert.That(lane == 2 ? cube.Count(r => r.Lane == 9) : cube.Where(r => r.Lane == 9).ToList().Count, Is.EqualTo(200));
                    }
                }
            })));
            Waits.Until(() => Volatile.Read(ref steps) >= limit || users.IsCompleted, "the writers are under way");
            Waits.InParallel(2, i => (i == 0 ? Waits.Start(cube.Dispose) : cube.DisposeAsync().AsTask()).Finish());
            users.Finish();
            if (isDurable)
            {
                // A write that was refused did not happen.
                Assert.That(disk.OpenFiles, Is.Zero);
                disk.Rows().ShouldBe([.. written[0], .. written[1], .. Entry.Range(0, 200, lane: 9)], $"Round {round}");
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private StrongBox<object> StartEnumerating()
    {
        IEnumerator<Entry> enumerator = _cube.GetEnumerator();
        enumerator.MoveNext();
        return new StrongBox<object>(enumerator);
    }
}
