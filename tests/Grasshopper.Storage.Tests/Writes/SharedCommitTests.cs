namespace Grasshopper.Storage.Tests.Writes;

public class SharedCommitTests
{
    private static readonly CubeOptions Roomy = Cubes.Small with { Tuning = Cubes.Small.Tuning with { TailRows = 1000, SegmentRows = 4000 } };

    [Test]
    public void A_small_write_is_one_write_and_one_sync()
    {
        var disk = new SimulatedDisk();
        using Cube<Entry> cube = disk.Open(Roomy);

        // This leaves the log room to spare.
        cube.Add(Entry.Of(0) with { City = new string('x', 1000) });
        var operations = disk.Record();
        cube.AddRange(Entry.Range(1, 3));
        cube.Delete(r => r.Id == 2);
        Assert.That(operations.Select(operation => operation.Kind), Is.EqualTo(new[] { Io.Write, Io.Sync, Io.Write, Io.Sync }));
    }

    [Test]
    public void Writers_that_arrive_during_a_sync_share_the_next_and_its_fate([Values] bool fails)
    {
        var disk = new SimulatedDisk();
        using Cube<Entry> cube = disk.Open(Roomy);
        cube.Add(Entry.Of(0));
        using var mayFinish = new ManualResetEventSlim();
        int syncs = 0;
        disk.Fails = operation => operation.Kind == Io.Sync && (Interlocked.Increment(ref syncs) == 1 ? !mayFinish.Wait(Waits.Limit) : fails);
        Task first = Waits.Start(() => cube.Add(Entry.Of(1)));
        Waits.Until(() => Volatile.Read(ref syncs) == 1, "the first writer syncs");

        int refused = 0;
        Thread[] writers = [.. Enumerable.Range(2, 16).Select(id => new Thread(() =>
        {
            try
            {
                cube.Add(Entry.Of(id));
            }
            catch (CubeException)
            {
                Interlocked.Increment(ref refused);
            }
        }))];
        foreach (Thread writer in writers)
        {
            writer.Start();
            Waits.Until(() => writer.ThreadState.HasFlag(ThreadState.WaitSleepJoin), "a writer waits");
        }

        // Readers are not held up, and see nothing that is not yet durable.
        cube.ShouldHold([Entry.Of(0)]);
        mayFinish.Set();
        first.Finish();
        Assert.That(writers.All(writer => writer.Join(Waits.Limit)));
        Assert.That(syncs, Is.LessThan(6));
        Assert.That(refused, Is.EqualTo(fails ? 16 : 0));
        cube.ShouldHold(Entry.Range(0, fails ? 2 : 18));
        Assert.That(disk.AfterPowerCut().Rows(), Is.SupersetOf(Entry.Range(0, fails ? 2 : 18)).And.SubsetOf(Entry.Range(0, 18)));
    }

    [Test]
    public void Async_writers_share_commits_without_a_thread_each()
    {
        var disk = new SimulatedDisk();
        using Cube<Entry> cube = disk.Open(Roomy);
        cube.Add(Entry.Of(0));
        using var mayFinish = new ManualResetEventSlim();
        int syncs = 0;
        disk.Fails = operation => operation.Kind == Io.Sync && Interlocked.Increment(ref syncs) == 1 && !mayFinish.Wait(Waits.Limit);
        Task[] writes = [.. Entry.Range(1, 500).Select(row => cube.AddAsync(row))];

        // The pool gets to this only after everything that the writes have queued.
        Task.Factory.StartNew(mayFinish.Set, CancellationToken.None, TaskCreationOptions.PreferFairness, TaskScheduler.Default).Finish();
        Task.WhenAll(writes).Finish();
        Assert.That(syncs, Is.LessThan(20));
        disk.AfterPowerCut().Rows().ShouldBe(Entry.Range(0, 501));
    }
}
