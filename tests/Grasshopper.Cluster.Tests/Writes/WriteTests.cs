namespace Grasshopper.Cluster.Tests.Writes;

public sealed class WriteTests
{
    private static readonly Sale[] Rows = [.. Sale.Generate(600)];

    [Test]
    public async Task A_repeated_write_doubles_nothing_though_its_regions_have_split()
    {
        ClusterCube<Sale> cube = await Silos.Create<Sale>(Checks.Small with { MaxRows = 100 }, new() { BatchRows = 50 });
        Guid id = Guid.CreateVersion7();
        await cube.AddRangeAsync(Rows[..120], writeId: id);
        int regions = cube.Regions();
        await cube.AddRangeAsync(Rows[120..]);
        await cube.AddRangeAsync(Rows[..120], writeId: id);
        Assert.That(cube.Regions(), Is.GreaterThan(2 * regions));
        cube.Holds(Rows);
    }

    [Test]
    public async Task A_repeated_replace_spares_the_new_rows_and_gives_the_same_count()
    {
        ClusterCube<Sale> cube = await Silos.Create<Sale>(Checks.Small with { MaxRows = 100 });
        await cube.AddRangeAsync(Rows[..100]);
        Guid id = Guid.CreateVersion7();
        long first = await cube.ReplaceAsync(r => r.Product < 20, Rows[100..], writeId: id);
        Assert.That(first, Is.EqualTo(Rows[..100].Count(r => r.Product < 20)));
        Assert.That(await cube.ReplaceAsync(r => r.Product < 20, Rows[100..], writeId: id), Is.EqualTo(first));
        cube.Holds(Rows.Where(r => r.Product >= 20 || r.Id >= 100));
    }

    [Test]
    public async Task A_repeated_delete_that_found_nothing_still_finds_nothing()
    {
        ClusterCube<Sale> cube = await Silos.Create<Sale>(Checks.Small);
        Guid id = Guid.CreateVersion7();
        await cube.DeleteAsync(r => r.Online, id);
        await cube.AddRangeAsync(Rows);
        Assert.That(await cube.DeleteAsync(r => r.Online, id), Is.Zero);
        cube.Holds(Rows);
    }

    [Test]
    public async Task An_id_stands_for_its_predicate_too()
    {
        ClusterCube<Sale> cube = await Silos.Create<Sale>(Checks.Small with { InitialRegions = 1 });
        await cube.AddRangeAsync(Rows);
        (Guid id, int[] ids) = (Guid.CreateVersion7(), [1, 2, 3]);
        Task<long> Delete() => cube.DeleteAsync(r => ids.Contains(r.Id), id);
        Assert.That(await Delete(), Is.EqualTo(3));
        ids = [3, 1, 2];
        Assert.That(await Delete(), Is.EqualTo(3));
        ids = [4, 5, 6];
        Assert.That(Delete, Throws.InstanceOf<CubeException>().With.Message.Contains("another predicate"));
    }

    [Test]
    public async Task An_id_that_cannot_be_trusted_is_refused()
    {
        ClusterCube<Sale> cube = await Silos.Create<Sale>(Checks.Small with { Receipts = 2 });
        Guid[] ids = [.. Enumerable.Range(0, 3).Select(i => Guid.CreateVersion7(DateTimeOffset.UtcNow.AddSeconds(i)))];
        for (int i = 0; i < ids.Length; i++)
        {
            await cube.AddAsync(Rows[i], ids[i]);
        }

        Assert.That(() => cube.AddAsync(Rows[0], ids[0]), Throws.InstanceOf<CubeException>().With.Message.Contains("last 2 writes"));
        Assert.That(() => cube.AddAsync(Rows[9], ids[2]), Throws.InstanceOf<CubeException>().With.Message.Contains("for other rows"));
        Assert.That(() => cube.AddAsync(Rows[9], Guid.CreateVersion7(DateTimeOffset.UtcNow.AddDays(2))), Throws.InstanceOf<CubeException>().With.Message.Contains("clock"));
        Assert.That(() => cube.AddAsync(Rows[9], Guid.NewGuid()), Throws.ArgumentException.With.Message.Contains("CreateVersion7"));
        cube.Holds(Rows[..3]);
    }

    [Test]
    public async Task A_delete_takes_functions_of_a_dimension()
    {
        ClusterCube<Sale> cube = await Silos.Create<Sale>(Checks.Small);
        await cube.AddRangeAsync(Rows);
        Sale[] doomed = [.. Rows.Where(r => r.Day.Month == 2 && r.City != null && r.City.StartsWith("San"))];
        Assert.That(await cube.DeleteAsync(r => r.Day.Month == 2 && r.City != null && r.City.StartsWith("San")), Is.EqualTo(doomed.Length).And.Positive);
        cube.Holds(Rows.Except(doomed));
    }

    [Test]
    public async Task A_delete_that_needs_code_on_rows_is_refused_before_any_row_goes()
    {
        ClusterCube<Sale> cube = await Silos.Create<Sale>(Checks.Small);
        await cube.AddRangeAsync(Rows);
        Assert.That(() => cube.DeleteAsync(r => r.Total > 100), Throws.InstanceOf<NotSupportedException>().With.Message.Contains("nothing was written"));

        // Only some regions have the value on which this throws.
        Assert.That(() => cube.ReplaceAsync(r => 100 / r.Product > 2, Rows), Throws.InstanceOf<NotSupportedException>());
        cube.Holds(Rows);
    }

    [Test]
    public async Task Rows_that_fail_to_be_read_write_nothing()
    {
        ClusterCube<Sale> cube = await Silos.Create<Sale>(Checks.Small, new() { BatchRows = 10 });
        Assert.That(() => cube.AddRangeAsync(Rows.Select(r => r.Id < 500 ? r : throw new FormatException())), Throws.InstanceOf<FormatException>());
        Assert.That(() => cube.AddRangeAsync([.. Rows, null]), Throws.ArgumentException);
        cube.Holds([]);
    }

    [Test]
    public async Task Rows_may_come_from_the_same_cube()
    {
        ClusterCube<Sale> cube = await Silos.Create<Sale>(Checks.Small, new() { BatchRows = 100 });
        await cube.AddRangeAsync(Rows);
        List<long> reports = [];
        await cube.AddRangeAsync(cube.AsEnumerable().Select(r => r with { Id = r.Id + 1000 }), new Reporter(reports.Add));
        Assert.That(reports, Is.EqualTo(new[] { 100, 200, 300, 400, 500, 600 }));
        cube.Holds(Rows.Concat(Rows.Select(r => r with { Id = r.Id + 1000 })));
    }

    [Test]
    public async Task The_sample_of_a_first_load_covers_all_of_it()
    {
        ClusterCube<Sale> cube = await Silos.Create<Sale>(Checks.Small with { Cube = new() { Layout = CubeLayout.Odometer("Day") } }, new() { BatchRows = 50 });
        await cube.AddRangeAsync(Rows.OrderBy(r => r.Day));
        DateOnly late = Sale.Start.AddDays(70);
        Assert.That(cube.Where(r => r.Day >= late).Explain().RegionsAsked, Is.EqualTo(2));
    }

    [Test]
    public async Task Rows_that_agree_on_every_dimension_are_split_by_their_other_members()
    {
        ClusterCube<Sale> cube = await Silos.Create<Sale>(Checks.Small with { MaxRows = 40 });
        await cube.AddRangeAsync(Enumerable.Repeat(Rows[0], 100));
        Assert.That(cube.Regions(), Is.EqualTo(1));
        Sale[] twins = [.. Enumerable.Range(1, 100).Select(id => Rows[0] with { Id = id })];
        await cube.AddRangeAsync(twins);
        Assert.That(cube.Regions(), Is.GreaterThan(3));
        cube.Holds(Enumerable.Repeat(Rows[0], 100).Concat(twins));
    }

    [Test]
    public async Task Queries_stay_right_while_writers_split_the_regions()
    {
        ClusterCube<Sale> cube = await Silos.Create<Sale>(Checks.Small with { MaxRows = 60, Cube = (Tunings.Small with { MergesInBackground = true }).Options() });
        await cube.AddRangeAsync(Rows[..100]);
        ClusterCube<Sale> reader = await cube.Reopen(Silos);
        Task writing = Parallel.ForEachAsync(Rows[100..].Chunk(5), new ParallelOptions { MaxDegreeOfParallelism = 3 }, async (rows, token) => await cube.AddRangeAsync(rows, cancellationToken: token));
        int[] before = [];
        for (bool isLast = false; !isLast;)
        {
            isLast = writing.IsCompleted;
            int[] now = reader.Ids();
            Assert.That(now, Is.Unique);
            Assert.That(before.Except(now), Is.Empty);
            Assert.That(reader.Count(r => r.Id < 100), Is.EqualTo(100));
            before = now;
        }

        await writing;
        reader.Holds(Rows);
        Assert.That(cube.Regions(), Is.GreaterThan(9));

        // A region that has split removes itself.
        await Checks.Until(() => Directory.GetDirectories(Silos.RegionsOf(cube)).Length == cube.Regions());
    }

    [Test]
    public async Task An_open_enumeration_outlasts_the_split_of_its_region()
    {
        ClusterCube<Sale> cube = await Silos.Create<Sale>(Checks.Small with { InitialRegions = 1, MaxRows = 700 });
        await cube.AddRangeAsync(Rows);
        List<Sale> seen = [];
        foreach (Sale row in cube)
        {
            await (seen.Count == 0 ? cube.AddRangeAsync(Rows) : Task.CompletedTask);
            seen.Add(row);
        }

        Assert.That(cube.Regions(), Is.GreaterThan(1));
        Assert.That(seen.Ids(), Is.EqualTo(Rows.Ids()));
    }

    private sealed class Reporter(Action<long> report) : IProgress<long>
    {
        public void Report(long value) => report(value);
    }
}
