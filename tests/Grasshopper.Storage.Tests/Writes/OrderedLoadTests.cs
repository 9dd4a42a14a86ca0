using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;
using Grasshopper.Linq.Segments;
using Grasshopper.Linq.Writing;

namespace Grasshopper.Storage.Tests.Writes;

/// <summary>A load of several segments whose rows come in the order of a dimension needs no merge.</summary>
public sealed class OrderedLoadTests
{
    [Test]
    public void An_ordered_load_is_compact_already([Values(1, -1)] int sign, [Values] bool isCounted)
    {
        Entry[] rows = Rows(300, id => sign * (id / 3));
        var disk = new SimulatedDisk();
        using (Cube<Entry> cube = disk.Open())
        {
            cube.AddRange(isCounted ? rows : rows.Where(_ => true));
        }

        using Cube<Entry> reopened = disk.Open();
        Assert.That(disk.Logs(), Is.GreaterThan(300 / 64));
        Assert.That(Rewrites(disk, reopened), Is.False);
        reopened.ShouldHold(rows);
    }

    [Test]
    public void Its_keys_go_to_the_other_dimensions_first()
    {
        using Engine engine = new(RowSchema.Of(typeof(Entry)), null, Cubes.Small);
        engine.Write(null, Rows(256, id => id), null, default);

        using Linq.Storage.Snapshot snapshot = engine.Acquire();
        IEnumerable<string> senior = snapshot.Segments.Select(stored => stored.Segment.Key)
            .SelectMany(key => key.Layout.Owners[..4].Select(owner => engine.Schema.Columns[key.Columns[owner]].Name));
        Assert.That(senior.Distinct(), Is.EquivalentTo([nameof(Entry.Lane), nameof(Entry.City)]));
    }

    [TestCase("order breaks in the last segment")]
    [TestCase("one value fills segments")]
    [TestCase("too many segments")]
    [TestCase("another dimension leads the layout")]
    public void Other_loads_are_merged(string kind)
    {
        Entry[] rows = kind switch
        {
            "order breaks in the last segment" => Rows(300, id => id % 280),
            "one value fills segments" => Rows(300, id => id / 200),
            "too many segments" => Rows(64 * 40, id => id),
            _ => Rows(300, id => id),
        };
        var disk = new SimulatedDisk();
        using Cube<Entry> cube = disk.Open(Cubes.Small with { Layout = kind.StartsWith("another") ? CubeLayout.Odometer(nameof(Entry.City)) : null });
        cube.AddRange(rows);

        Assert.That(Rewrites(disk, cube));
        cube.ShouldHold(rows);
    }

    [Test]
    public void A_full_batch_has_room_for_one_more_step_of_a_merge()
    {
        using Engine engine = new(RowSchema.Of(typeof(Entry)), null, new CubeOptions());
        using Loader loader = new(engine.Resources, long.MaxValue, default);

        Assert.That(loader.Capacity(0) - 1 + RowReader.BatchRows, Is.InRange(Segment.MaxRows / 2, Segment.MaxRows));
    }

    private static Entry[] Rows(int count, Func<int, int> day) => [.. Enumerable.Range(0, count).Select(id => Entry.Of(id, id * 5 % 7) with { Day = day(id) })];

    private static bool Rewrites(SimulatedDisk disk, Cube<Entry> cube)
    {
        string[] before = [.. disk.Paths];
        cube.Compact();
        return disk.Paths.Except(before).Any();
    }
}
