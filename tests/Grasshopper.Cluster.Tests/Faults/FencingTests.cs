using System.Security.Cryptography;
using Grasshopper.Cluster.Serving;
using Grasshopper.Cluster.Wire;
using Grasshopper.Linq.Format;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;
using Microsoft.Extensions.Logging.Abstractions;

namespace Grasshopper.Cluster.Tests.Faults;

/// <summary>
/// Two activations of one region. The first is the test's own. It is suspended at each of its disk operations in turn, the
/// cluster's takes over and writes, and the first wakes up and goes on.
/// </summary>
public sealed class FencingTests
{
    private static readonly Sale[] Rows = [.. Sale.Generate(40)];
    private static readonly Column[] Columns = RowSchema.Of(typeof(Sale)).Columns;

    // A write for the log, one that makes a segment and a checkpoint, and one that also splits the region.
    private static readonly Sale[][] Writes = [Rows[..3], Rows[3..15], Rows[15..22]];

    [Test]
    public async Task A_suspended_owner_that_wakes_up_changes_nothing()
    {
        int moment = 0;
        while (await SuspendAt(moment))
        {
            moment++;
        }

        Assert.That(moment, Is.GreaterThan(100));
    }

    // The successor only reads, so nothing but the takeover itself can have moved it off the files that the first owner has open.
    [TestCase("manifest")]
    [TestCase(".records")]
    public async Task A_file_that_the_old_owner_has_open_is_no_longer_the_regions(string file)
    {
        ClusterCube<Sale> cube = await Silos.Create<Sale>(Checks.Small);
        bool isSet = false;
        using Trap trap = new(at => isSet && at is { Operation: "Write", IsDone: false } && at.Path.Contains(file));
        using Region old = await Open(cube, new(trap.Watch));
        await old.Serve(Verb.Write, Request(Rows[..1], Guid.CreateVersion7()), default);
        isSet = true;
        Task writing = Task.Run(() => old.Serve(Verb.Write, Request(file == "manifest" ? Writes[1] : Rows[1..2], Guid.CreateVersion7()), default));
        await trap.Sprung;
        Assert.That(cube.Count(), Is.EqualTo(1));
        (string, string)[] before = Files();

        trap.Resume();
        Assert.That(() => writing, Throws.TypeOf<UnavailableException>());
        Assert.That(Files(), Is.EquivalentTo(before));

        (string, string)[] Files() => [.. Directory.GetFiles(Silos.RegionsOf(cube), "*", SearchOption.AllDirectories).Select(path =>
        {
            using FileStream content = new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            return (path, Convert.ToHexString(SHA256.HashData(content)));
        })];
    }

    [Test]
    public async Task A_replaced_owner_answers_no_query()
    {
        ClusterCube<Sale> cube = await Silos.Create<Sale>(Checks.Small);
        using Region old = await Open(cube, new((_, _) => { }));
        Task<byte[]> Ask() => old.Serve(Verb.Ask, Body(writer => new Question([], [], null).Write(writer, _ => null)), default);
        await Ask();
        await cube.AddRangeAsync(Rows);
        Assert.That(Ask, Throws.InstanceOf<UnavailableException>());
        Assert.That(old.IsBroken);
    }

    private static Task<Region> Open(ClusterCube<Sale> cube, WatchedDisk disk) => Region.Open(
        Silos.Serve(cube.Name(), disk), cube.Connection.Map.Id, cube.Connection.Messenger, NullLogger.Instance);

    private static ByteReader Body(Action<ByteWriter> write)
    {
        ByteWriter writer = new();
        write(writer);
        return new(writer.Written.ToArray(), "a request");
    }

    // False once the moment lies past the end of the first owner's work.
    private static async Task<bool> SuspendAt(int moment)
    {
        ClusterCube<Sale> cube = await Silos.Create<Sale>(Checks.Small with { MaxRows = 20 });
        int passed = 0, acknowledged = 0;
        using Trap trap = new(at => !at.IsDone && at.Operation != "Read" && passed++ == moment);
        Guid[] ids = [.. Writes.Select(_ => Guid.CreateVersion7())];
        Task first = Task.Run(async () =>
        {
            using Region old = await Open(cube, new(trap.Watch));
            for (; acknowledged < Writes.Length; acknowledged++)
            {
                await old.Serve(Verb.Write, Request(Writes[acknowledged], ids[acknowledged]), default);
            }
        });
        if (await Task.WhenAny(trap.Sprung, first) == first)
        {
            await first;
            return false;
        }

        // What was acknowledged is there, and the write under way is whole or absent.
        string where = $"Suspended at operation {moment}, after {acknowledged} writes";
        int[] taken = cube.Ids();
        Assert.That(taken, Is.EqualTo(Upto(acknowledged)).Or.EqualTo(Upto(acknowledged + 1)), where);
        await cube.AddAsync(Rows[^1]);

        trap.Resume();
        await first.ContinueWith(done => Assert.That(done.Exception?.InnerException, Is.Null.Or.TypeOf<UnavailableException>().Or.TypeOf<MovedException>(), where), TaskScheduler.Default);

        // An owner that had not yet taken the region does so now, and rightly. Any other can acknowledge only what its successor saw.
        int[] expected = [.. moment == 0 ? Upto(acknowledged) : taken, Rows[^1].Id];
        Assert.That(Upto(acknowledged), Is.SubsetOf(expected), where);

        // A third owner reads what is on disk.
        await Task.WhenAll(cube.Connection.Map.Regions.Select(region => Silos.Grain(cube, region).Evict()));
        Assert.That(cube.Ids(), Is.EqualTo(expected), where);
        foreach ((Sale[] rows, Guid id) in Writes.Zip(ids))
        {
            await cube.AddRangeAsync(rows, writeId: id);
        }

        Assert.That(cube.Ids(), Is.EqualTo(Upto(Writes.Length).Append(Rows[^1].Id)), where);
        return true;

        static int[] Upto(int writes) => Writes.Take(writes).SelectMany(rows => rows).Ids();
    }

    private static ByteReader Request(Sale[] rows, Guid id)
    {
        RowBatch batch = new(Columns);
        Array.ForEach(rows, row => RowShredder<Sale>.Append(batch, row));
        ByteWriter bytes = new();
        batch.Write(bytes);
        return Body(writer => new WritePart(WriteKey.Of(id, 0), Storage.Faster.Files.Crc32C.Of(bytes.Written), (Filter[])null, batch).Write(writer, _ => null));
    }
}
