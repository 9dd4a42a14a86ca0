using System.Collections.Concurrent;
using System.Net.Sockets;
using Grasshopper.Cluster.Wire;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Cluster.Tests.Faults;

/// <summary>What Orleans does to calls: it fails them, gives up on them, limits their size, and shares its threads with them.</summary>
public sealed class MessagingTests
{
    private static readonly Sale[] Rows = [.. Sale.Generate(600)];

    [Test]
    public async Task A_call_that_fails_on_its_way_is_repeated_with_its_ticket()
    {
        ClusterCube<Sale> cube = await Loaded(Checks.Small with { InitialRegions = 1 });
        ConcurrentQueue<Exception> faults = new([new SocketException(), new IOException(), new ObjectDisposedException("a silo"), new TimeoutException()]);
        ConcurrentBag<object> tickets = [];
        Silos.Intercept(cube, call =>
        {
            tickets.Add(call.Request.GetArgument(0));
            return faults.TryDequeue(out Exception fault) ? throw fault : call.Invoke();
        });
        Assert.That(cube.Count(), Is.EqualTo(Rows.Length));
        Assert.That(faults, Is.Empty);
        Assert.That(tickets.Distinct().Count(), Is.EqualTo(1));
    }

    [Test]
    public async Task A_client_gives_up_with_the_cause()
    {
        ClusterCube<Sale> cube = await Silos.Client.OpenCubeAsync<Sale>((await Loaded(Checks.Small)).Name(), new() { RetryTimeout = TimeSpan.FromTicks(1) });
        Silos.Intercept(cube, _ => throw new IOException("The cable is out."));
        Assert.That(() => cube.Count(), Throws.TypeOf<CubeException>().With.Message.Contains("The cable is out."));
        Silos.Intercept(cube, _ => throw new UnauthorizedAccessException());
        Assert.That(() => cube.Count(), Throws.TypeOf<UnauthorizedAccessException>());
    }

    [Test]
    public async Task A_second_attempt_waits_for_the_work_of_the_first()
    {
        ClusterCube<Sale> cube = await Loaded(Checks.Small with { InitialRegions = 1 });
        (Messenger messenger, string region) = (cube.Connection.Messenger, cube.Connection.Map.Id);
        using Trap trap = new(at => at.Operation == "Read");
        Silos.Watch(cube, trap.Watch);

        // The first attempt times out at the trap. Once the second has arrived, a call that follows it can be answered.
        int attempts = 0;
        Silos.Intercept(cube, async call =>
        {
            Task attempt = call.Invoke();
            if (Interlocked.Increment(ref attempts) == 2)
            {
                await trap.Sprung;
                await messenger.Send(region, messenger.Request(Verb.Close, writer => writer.WriteCount(1)), default);
                trap.Resume();
            }

            await attempt;
        });
        Assert.That(await cube.ExecuteAsync(q => q.Count(r => r.Quantity > 4)), Is.EqualTo(Rows.Count(r => r.Quantity > 4)));
        Assert.That(trap.Caught, Is.EqualTo(1));
    }

    [Test]
    public async Task A_silo_runs_only_so_many_scans_at_once()
    {
        ClusterCube<Sale> cube = await Loaded(Checks.Small with { InitialRegions = 8, ScansAtOnce = 1 });
        ConcurrentDictionary<WatchedDisk, int> reading = [];
        ConcurrentBag<int> seen = [];
        Silos.Watch(cube, (disk, at) =>
        {
            if (at is { Operation: "Read", IsDone: false })
            {
                seen.Add(reading.AddOrUpdate(disk, 1, (_, count) => count + 1));
                Thread.Sleep(2);
                reading.AddOrUpdate(disk, 0, (_, count) => count - 1);
            }
        });
        Assert.That(cube.Count(r => r.Quantity > 4), Is.EqualTo(Rows.Count(r => r.Quantity > 4)));
        Assert.That(seen, Is.Not.Empty.And.All.EqualTo(1));
    }

    [Test]
    public void A_page_of_long_strings_ends_early()
    {
        RowBatch rows = new(RowSchema.Of(typeof(Sale)).Columns);
        Sale wordy = Rows[0] with { Note = new string('x', 2 << 20) };
        Array.ForEach(Rows, _ => RowShredder<Sale>.Append(rows, wordy));
        Assert.That(new PageWriter(rows.Columns, hasStates: false).Add(rows.Values, 0, rows.Count), Is.EqualTo(1));
    }

    [Test]
    public async Task What_no_message_could_hold_is_refused()
    {
        ClusterCube<Sale> cube = await Silos.Create<Sale>(Checks.Small, new() { BatchRows = 10 });
        string text = new('x', 9 << 20);
        Assert.That(() => cube.AddRangeAsync([.. Rows, Rows[0] with { Note = text }]), Throws.ArgumentException.With.Message.Contains("16 MiB"));
        Assert.That(() => cube.Connection.Messenger.Request(Verb.Ask, writer => writer.Reserve(97 << 20)), Throws.TypeOf<CubeException>().With.Message.Contains("fewer values"));
        cube.Holds([]);
    }

    // The rows are on disk and not in the cache, and one thread scans them.
    private static async Task<ClusterCube<Sale>> Loaded(RegionOptions options)
    {
        ClusterCube<Sale> cube = await Silos.Create<Sale>(options with { Cube = options.Cube with { MaxDegreeOfParallelism = 1 } });
        await cube.AddRangeAsync(Rows);
        await cube.CompactAsync();
        return cube;
    }
}
