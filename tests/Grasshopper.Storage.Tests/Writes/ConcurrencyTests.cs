namespace Grasshopper.Storage.Tests.Writes;

public class ConcurrencyTests
{
    private const int Lanes = 3;

    /// <summary>GRASSHOPPER_STEPS sets the number of writes on each lane.</summary>
    [Test]
    public void Threads_that_write_delete_compact_back_up_and_query_agree_with_a_model([Values] bool isDurable)
    {
        int seed = Seeds.Next(), steps = Seeds.Setting("GRASSHOPPER_STEPS", 120);
        Entry[][][] states = [.. Enumerable.Range(0, Lanes).Select(lane => History(seed, lane, steps))];
        int[] done = new int[Lanes];
        int writing = Lanes;
        var disk = new SimulatedDisk();
        var tears = new Random(seed);
        using Cube<Entry> cube = isDurable ? disk.Open(Cubes.Merging) : Cube.Create<Entry>(Cubes.Merging);
        Action[] others =
        [
            () => Check(cube.Sorted),
            CheckSums,
            .. isDurable ? new Action[] { () => Check(() => disk.AfterPowerCut(tears).Rows()), CheckBackup } : [],
        ];
        Waits.InParallel(Lanes + others.Length, thread =>
        {
            if (thread < Lanes)
            {
                Write(thread);
                return;
            }

            do
            {
                others[thread - Lanes]();
                Thread.Sleep(2);
            }
            while (Volatile.Read(ref writing) > 0);
        });
        cube.ShouldHold(states.SelectMany(history => history[^1]));

        void Write(int lane)
        {
            try
            {
                for (int number = 0; number < steps; number++)
                {
                    var step = new Step(seed, lane, number);
                    Assert.That(step.Run(cube), Is.EqualTo(step.Removed(states[lane][number])), $"Lane {lane}, step {number}");
                    Interlocked.Increment(ref done[lane]);
                }
            }
            finally
            {
                Interlocked.Decrement(ref writing);
            }
        }

        // Each lane must show a state from between the last write acknowledged before and the last one begun after.
        void Observe<T>(Func<T> read, Func<T, int, Entry[], bool> shows)
        {
            int[] before = [.. done];
            T seen = read();
            for (int lane = 0; lane < Lanes; lane++)
            {
                int after = Volatile.Read(ref done[lane]) + 1;
                Assert.That(states[lane].Take(before[lane]..(after + 1)).Any(state => shows(seen, lane, state)), $"Lane {lane} is in no state from {before[lane]} to {after}.");
            }
        }

        void Check(Func<Entry[]> read) => Observe(read, (rows, lane, state) => rows.Where(row => row.Lane == lane).SequenceEqual(state));

        void CheckSums() => Observe(
            () => cube.Where(r => r.Day < 30).GroupBy(r => r.Lane).Select(g => new { g.Key, Sum = g.Sum(r => r.Id) }).ToDictionary(g => g.Key, g => g.Sum),
            (sums, lane, state) => sums.GetValueOrDefault(lane) == state.Where(r => r.Day < 30).Sum(r => r.Id));

        void CheckBackup() => Check(() =>
        {
            cube.Backup("backup");
            Entry[] rows = disk.Rows("backup");
            Array.ForEach([.. disk.Paths.Where(path => Path.GetDirectoryName(path) == Path.GetFullPath("backup"))], path => disk[path] = null);
            return rows;
        });
    }

    [Test]
    public void Racing_deletes_remove_each_row_once_and_racing_replaces_leave_one_winner([Values] bool isDurable)
    {
        var disk = new SimulatedDisk();
        using Cube<Entry> cube = isDurable ? disk.Open(Cubes.Merging) : Cube.Create<Entry>(Cubes.Merging);
        cube.AddRange([.. Entry.Range(0, 500), Entry.Of(0, lane: 1)]);
        long removed = 0;
        Waits.InParallel(4, thread =>
        {
            for (int day = 0; day < 50; day++)
            {
                Interlocked.Add(ref removed, cube.Delete(r => r.Lane == 0 && r.Day == day));
                Assert.That(cube.Replace(r => r.Lane == 1, [Entry.Of(thread, lane: 1)]), Is.EqualTo(1));
                Assert.That(cube.Count(r => r.Lane == 1), Is.EqualTo(1));
            }
        });
        Assert.That(removed, Is.EqualTo(500));
        Assert.That(cube.Count(), Is.EqualTo(1));
    }

    private static Entry[][] History(int seed, int lane, int steps)
    {
        List<Entry[]> states = [[]];
        for (int number = 0; number < steps; number++)
        {
            states.Add(new Step(seed, lane, number).Apply(states[^1]));
        }

        return [.. states];
    }
}
