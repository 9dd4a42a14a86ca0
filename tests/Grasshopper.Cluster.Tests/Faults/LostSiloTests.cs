namespace Grasshopper.Cluster.Tests.Faults;

/// <summary>A silo stops dead at a chosen disk operation and is killed. Once the others have finished its work, its threads wake up.</summary>
public sealed class LostSiloTests
{
    private static readonly Sale[] Rows = [.. Sale.Generate(1200)];

    private TestSilos _silos;

    [OneTimeSetUp]
    public async Task Start() => _silos = await TestSilos.Start(2);

    [OneTimeTearDown]
    public async Task Stop() => await _silos.DisposeAsync();

    [TestCase("Write", false, TestName = "A write goes on when its silo is lost before logging it")]
    [TestCase("Sync", true, TestName = "A write is not doubled when its silo is lost after logging it")]
    public async Task During_a_write(string operation, bool isDone)
    {
        ClusterCube<Sale> cube = await _silos.Create<Sale>(new() { InitialRegions = 4 });
        await cube.AddRangeAsync(Rows[..600]);
        long deleted = await Lose(cube, at => at.Operation == operation && at.IsDone == isDone, () => cube.ReplaceAsync(r => r.Online, Rows[600..]));
        Assert.That(deleted, Is.EqualTo(Rows[..600].Count(r => r.Online)));
        cube.Holds(Rows.Where(r => r.Id >= 600 || !r.Online));
    }

    [Test]
    public async Task During_an_aggregate_the_answer_is_whole()
    {
        ClusterCube<Sale> cube = await _silos.Create<Sale>(Checks.Small);
        await cube.AddRangeAsync(Rows);
        await cube.CompactAsync();
        decimal total = await Lose(cube, at => at.Operation == "Read", () => cube.ExecuteAsync(q => q.Where(r => r.Quantity > 4).Sum(r => r.Price)));
        Assert.That(total, Is.EqualTo(Rows.Where(r => r.Quantity > 4).Sum(r => r.Price)));
    }

    [Test]
    public async Task In_the_middle_of_a_regions_rows_the_query_throws()
    {
        ClusterCube<Sale> cube = await _silos.Create<Sale>(Checks.Small with { InitialRegions = 1 });
        await cube.AddRangeAsync(Rows);
        using IEnumerator<Sale> rows = cube.GetEnumerator();
        Assert.That(rows.MoveNext());
        Exception error = await Lose(cube, at => at.Operation == "Read", () => Task.Run(() => Outcome.Of(() => Enumerable.Range(0, Rows.Length).Count(_ => rows.MoveNext())).Error));
        Assert.That(error, Is.TypeOf<CubeException>().With.Message.Contains("in the middle of its answer"));
        cube.Holds(Rows);
    }

    [Test]
    public async Task During_a_split_while_rows_are_copied()
    {
        ClusterCube<Sale> cube = await _silos.Create<Sale>(Checks.Small with { InitialRegions = 1, MaxRows = 700 });
        await cube.AddRangeAsync(Rows[..600]);
        int children = 0;
        await Lose(cube, at => at is { Operation: "CreateDirectory", IsDone: true } && ++children == 2, () => cube.ReplaceAsync(r => false, Rows[600..]));
        cube.Holds(Rows);
        Assert.That(cube.Regions(), Is.EqualTo(3));
    }

    [Test]
    public async Task During_a_split_while_the_map_is_written()
    {
        ClusterCube<Sale> cube = await _silos.Create<Sale>(Checks.Small with { InitialRegions = 1, MaxRows = 700 });
        await cube.AddRangeAsync(Rows[..600]);
        await Lose(cube, at => at.Operation == "Write" && at.Path.Contains($"map{Path.DirectorySeparatorChar}owner"), () => cube.ReplaceAsync(r => false, Rows[600..]));
        cube.Holds(Rows);
        Assert.That(cube.Regions(), Is.EqualTo(3));
    }

    [Test]
    public async Task A_silo_that_shuts_down_in_good_order_fails_no_write_and_no_aggregate()
    {
        ClusterCube<Sale> cube = await _silos.Create<Sale>(Checks.Small with { MaxRows = 200 });
        await cube.AddRangeAsync(Rows[..600]);
        int written = 600;
        Task rolling = _silos.Roll();
        for (; !rolling.IsCompleted; await Task.Delay(10))
        {
            await cube.AddAsync(Rows[written % Rows.Length] with { Id = written++ });
            Assert.That(cube.Count(), Is.EqualTo(written));
        }

        await rolling;
        Assert.That(cube.Ids(), Is.EqualTo(Enumerable.Range(0, written)));
    }

    private async Task<T> Lose<T>(ClusterCube<Sale> cube, Func<DiskEvent, bool> moment, Func<Task<T>> work)
    {
        using Trap trap = new(moment);
        _silos.Watch(cube, trap.Watch);
        Task<T> working = work();
        await Task.WhenAny(trap.Sprung, working);
        Assert.That(trap.Sprung.IsCompleted, "The work never came to that moment.");
        Task replacing = _silos.Replace(await trap.Sprung);
        T result = await working;
        trap.Resume();
        await replacing;
        return result;
    }
}
