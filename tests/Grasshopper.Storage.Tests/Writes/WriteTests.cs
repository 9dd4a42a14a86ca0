namespace Grasshopper.Storage.Tests.Writes;

/// <summary>Five rows go through the write-ahead log, and two hundred become several segments.</summary>
[TestFixture(true, 5)]
[TestFixture(true, 200)]
[TestFixture(false, 5)]
[TestFixture(false, 200)]
public class WriteTests(bool isDurable, int size)
{
    private static readonly Entry[] Old = Entry.Range(0, 105);

    private readonly Entry[] _new = Entry.Range(1000, size);
    private SimulatedDisk _disk;
    private Cube<Entry> _cube;

    [SetUp]
    public void Open()
    {
        _disk = new SimulatedDisk();
        _cube = isDurable ? _disk.Open() : Cube.Create<Entry>(Cubes.Small);
        _cube.AddRange(Old[..100]);
        _cube.AddRange(Old[100..]);
    }

    [TearDown]
    public void Close() => _cube.Dispose();

    [Test]
    public async Task Each_kind_of_write_is_visible_and_durable_on_return()
    {
        _cube.AddRange(_new);
        AssertHolds([.. Old, .. _new]);
        await _cube.AddAsync(Old[0]);
        AssertHolds([Old[0], .. Old, .. _new]);
        Assert.That(await _cube.DeleteAsync(r => r.Id < 102), Is.EqualTo(103));
        AssertHolds([.. Old[102..], .. _new]);

        // The predicate does not see the rows that replace those it removes.
        Assert.That(await _cube.ReplaceAsync(r => r.Id >= 1000, _new), Is.EqualTo(size));
        AssertHolds([.. Old[102..], .. _new]);
        Assert.That(_cube.Delete(r => r.Day < 0), Is.Zero);
        Assert.That(_cube.Delete(r => true), Is.EqualTo(size + 3));
        AssertHolds([]);
        await _cube.AddRangeAsync([]);
        await _cube.CompactAsync();
        AssertHolds([]);
    }

    [Test]
    public void An_enumerable_that_throws_changes_nothing()
    {
        int logs = _disk.Logs();
        Assert.Throws<FormatException>(() => _cube.AddRange(Then(() => throw new FormatException())));
        Assert.Throws<FormatException>(() => _cube.Replace(r => true, Then(() => throw new FormatException())));

        // The user's own I/O failure is not the cube's.
        Assert.Throws<IOException>(() => _cube.AddRange(Then(() => throw new IOException())));
        Assert.Catch<ArgumentException>(() => _cube.AddRange([.. _new, null]));
        AssertHolds(Old);
        Assert.That(_disk.Logs(), Is.EqualTo(logs));

        _cube.AddRange(_new);
        AssertHolds([.. Old, .. _new]);
    }

    [Test]
    public void A_predicate_that_throws_changes_nothing()
    {
        int logs = _disk.Logs();
        Assert.Throws<DivideByZeroException>(() => _cube.Replace(r => 1 / (r.Id - 103) == 0, _new));
        AssertHolds(Old);
        Assert.That(_disk.Logs(), Is.EqualTo(logs));
    }

    [Test]
    public void A_write_is_invisible_until_it_is_whole_and_holds_up_no_other()
    {
        _cube.Replace(r => r.Id < 50, Then(() => Waits.Start(() =>
        {
            AssertHolds(Old);
            _cube.Add(Entry.Of(500));
        }).Finish()));
        AssertHolds([.. Old[50..], Entry.Of(500), .. _new]);
    }

    [Test]
    public void A_cube_can_be_fed_from_itself()
    {
        _cube.AddRange(_cube.Where(r => r.Id < size));
        Entry[] expected = [.. Old, .. Old.Take(size)];
        AssertHolds(expected);

        _cube.Replace(r => r.Id < size, _cube.Where(r => r.Id < size).Select(r => new Entry(1, r.City, r.Day, r.Id, r.Amount)));
        AssertHolds([.. expected.Select(r => r.Id < size ? r with { Lane = 1 } : r)]);
    }

    [Test]
    public void An_enumerable_may_itself_write()
    {
        _cube.AddRange(Then(() =>
        {
            _cube.Delete(r => r.Id >= 10);
            _cube.Compact();
        }));
        AssertHolds([.. Old[..10], .. _new]);
    }

    [Test]
    public void A_cancelled_write_changes_nothing()
    {
        int logs = _disk.Logs();
        using var source = new CancellationTokenSource();
        Assert.Catch<OperationCanceledException>(() => _cube.AddRange(Then(source.Cancel), null, source.Token));
        Assert.Catch<OperationCanceledException>(() => _cube.Delete(r => true, source.Token));
        Assert.Catch<OperationCanceledException>(() => _cube.AddAsync(_new[0], source.Token).Finish());
        Assert.Catch<OperationCanceledException>(() => _cube.ReplaceAsync(r => true, _new, null, source.Token).Finish());
        AssertHolds(Old);
        Assert.That(_disk.Logs(), Is.EqualTo(logs));
    }

    [Test]
    public void Progress_rises_to_the_number_of_rows()
    {
        List<long> reports = [];
        _cube.AddRange(_new, new Reporter(reports.Add));
        Assert.That(reports, Is.Ordered);
        Assert.That(reports[^1], Is.EqualTo(size));
    }

    [Test]
    public void A_disposed_cube_takes_no_writes()
    {
        _cube.Dispose();
        Assert.Throws<ObjectDisposedException>(() => _cube.AddRange(_new));
        Assert.Throws<ObjectDisposedException>(() => _cube.Delete(r => true));
        Assert.Throws<ObjectDisposedException>(() => _cube.Compact());
        Assert.Throws<ObjectDisposedException>(() => _cube.AddAsync(_new[0]).Finish());
        Assert.That(_disk.OpenFiles, Is.Zero);
    }

    private IEnumerable<Entry> Then(Action action)
    {
        foreach (Entry row in _new)
        {
            yield return row;
        }

        action();
    }

    private void AssertHolds(Entry[] rows)
    {
        _cube.ShouldHold(rows);
        if (isDurable)
        {
            _disk.AfterPowerCut().Rows().ShouldBe(rows.Sorted());
        }
    }
}
