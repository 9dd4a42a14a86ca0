namespace Grasshopper.Storage.Tests.Writes;

/// <summary>The old rows lie in segments, or only in the write-ahead log of a writer that was killed.</summary>
[TestFixture(5)]
[TestFixture(200)]
public class RowTypeTests(int size)
{
    private readonly Entry[] _old = Entry.Range(0, size);
    private SimulatedDisk _disk;

    [SetUp]
    public void WriteOldRows()
    {
        var disk = new SimulatedDisk();
        using Cube<Entry> cube = disk.Open();
        cube.AddRange(_old);
        _disk = disk.AfterKill();
    }

    [Test]
    public void An_added_member_reads_as_its_default_in_old_rows()
    {
        List<Wider> expected = [.. _old.Select(r => new Wider(null, r.Amount, r.Id, r.Day, r.City, r.Lane, 0, null, default, Guid.Empty))];
        using (Cube<Wider> cube = _disk.Open<Wider>())
        {
            Check(cube);
            expected.Add(new Wider("new", 1m, 1000, 1, "city 1", 0, 2.5, 7, DateTimeOffset.UnixEpoch, Guid.AllBitsSet));
            cube.Add(expected[^1]);
            Check(cube);
        }

        using Cube<Wider> reopened = _disk.AfterPowerCut().Open<Wider>();
        Check(reopened);
        reopened.Compact();
        Check(reopened);

        void Check(Cube<Wider> cube)
        {
            Assert.That(cube.AsEnumerable().OrderBy(r => r.Id), Is.EqualTo(expected));
            Assert.That(cube.Count(r => r.Channel == null), Is.EqualTo(size));
            Assert.That(cube.Count(r => r.Channel == "new" && r.Day == 1), Is.EqualTo(expected.Count - size));
            Assert.That(cube.Sum(r => r.Weight), Is.EqualTo(expected.Sum(r => r.Weight)));
            Assert.That(cube.Max(r => r.Rank), Is.EqualTo(expected.Max(r => r.Rank)));
        }
    }

    [Test]
    public void Only_looking_through_a_wider_type_does_not_shut_the_old_one_out()
    {
        using (Cube<Wider> cube = _disk.Open<Wider>())
        {
            Assert.That(cube.Count(), Is.EqualTo(size));
        }

        _disk.Rows().ShouldBe(_old);
    }

    [Test]
    public void A_changed_set_of_dimensions_just_works()
    {
        using (Cube<Rekeyed> cube = _disk.Open<Rekeyed>())
        {
            Assert.That(cube.Count(r => r.Id >= 2 && r.Id < 4), Is.EqualTo(2));
            Assert.That(cube.Count(r => r.City == "city 3"), Is.EqualTo(_old.Count(r => r.City == "city 3")));
            Assert.That(cube.Delete(r => r.Amount == 0.25m), Is.EqualTo(1));
            cube.AddRange(Entry.Range(size, 30).Select(r => new Rekeyed(r.Lane, r.City, r.Day, r.Id, r.Amount)));
            cube.Compact();
            ScanProfile profile = cube.Where(r => r.Id == 3).Profile();
            Assert.That(profile.RowsScanned, Is.LessThan(profile.RowsTotal / 2));
        }

        _disk.Rows().ShouldBe([.. Entry.Range(0, size + 30).Where(r => r.Id != 1)]);
    }

    [Test]
    public void A_removed_or_retyped_member_is_named_and_the_files_are_untouched()
    {
        string[] before = Fingerprint();
        Assert.That(() => _disk.Open<Narrower>(), Throws.TypeOf<CubeSchemaException>().With.Message.Contains("Amount"));
        Assert.That(() => _disk.Open<Retyped<long>>(), Throws.TypeOf<CubeSchemaException>().With.Message.Contains("Day"));
        Assert.That(() => _disk.Open<Retyped<int?>>(), Throws.TypeOf<CubeSchemaException>().With.Message.Contains("Day"));
        Assert.That(() => _disk.Open<Retyped<DateOnly>>(), Throws.TypeOf<CubeSchemaException>().With.Message.Contains("Day"));
        Assert.That(Fingerprint(), Is.EqualTo(before));
        Assert.That(_disk.OpenFiles, Is.Zero);
        _disk.Rows().ShouldBe(_old);
    }

    private string[] Fingerprint() => [.. _disk.Paths.Select(path => path + Convert.ToHexString(_disk[path]))];

    public sealed record Wider([Dimension] string Channel, decimal Amount, long Id, [Dimension] int Day, [Dimension] string City, [Dimension] int Lane,
        double Weight, int? Rank, DateTimeOffset Seen, Guid Key);

    public sealed record Rekeyed(int Lane, string City, int Day, [Dimension] long Id, [Dimension] decimal Amount);

    public sealed record Narrower([Dimension] int Lane, [Dimension] string City, [Dimension] int Day, long Id);

    public sealed record Retyped<T>([Dimension] int Lane, [Dimension] string City, [Dimension] T Day, long Id, decimal Amount);
}
