using Grasshopper.Linq.Format;

namespace Grasshopper.Tests.Paper;

/// <summary>R and the threshold in a cube of 4,096 blocks on a key of 16 bits.</summary>
public sealed class CubeCostTests
{
    private static readonly Cell[] Cells = [.. Enumerable.Range(0, 1 << 16).Select(i => new Cell(i >> 8, i & 255, i))];

    private Cube<Cell> _cube;

    [OneTimeSetUp]
    public void Open() => _cube = Load(null);

    [OneTimeTearDown]
    public void Close() => _cube.Dispose();

    [Test]
    public void Explain_shows_R_and_the_threshold_that_the_scan_uses()
    {
        IQueryable<Cell> query = _cube.Where(r => r.Y == 77);
        QueryPlan plan = query.Explain();
        Assert.That((plan.ScanToSeek, plan.KeyLength), Is.EqualTo((1.0 / 64, 16)));
        Assert.That(plan.ToString(), Does.Contain($"Threshold: {plan.Threshold} of 16 key bits, R = 0.016 (assumed)"));
        Assert.That(query.Profile().Hops, Is.EqualTo(query.WithThreshold(plan.Threshold).Profile().Hops).And.LessThan(query.WithThreshold(plan.Threshold - 2).Profile().Hops));
    }

    [Test]
    public void Cheaper_seeks_lower_the_threshold_and_dear_ones_leave_the_senior_bits()
    {
        using Cube<Cell> cheap = Load(1.0 / 4), dear = Load(1e-9);
        (int Threshold, long Hops)[] figures = [.. new[] { cheap, dear }.Select(cube => cube.Where(r => r.Y == 77)).Select(q => (q.Explain().Threshold, q.Profile().Hops))];
        Assert.That(figures[0].Threshold, Is.LessThan(10));
        Assert.That(figures[1].Threshold, Is.EqualTo(10));
        Assert.That(figures[1].Hops, Is.InRange(1, figures[0].Hops - 1));
        Assert.That(cheap.Where(r => r.Y == 77).Explain().ToString(), Does.Contain("R = 0.25 (set by hand)"));
    }

    [Test]
    public void Every_threshold_gives_the_same_answer([Values(0, 5, 11, 16, 128)] int threshold)
    {
        IQueryable<Cell> query = _cube.WithThreshold(threshold).Where(r => r.X > 100 && r.X < 120 && (r.Y == 3 || r.Y == 200));
        Assert.That(query.Sum(r => r.Value), Is.EqualTo(Cells.Where(r => r is { X: > 100 and < 120, Y: 3 or 200 }).Sum(r => r.Value)));
        Assert.That(query.Explain().Threshold, Is.EqualTo(Math.Min(threshold, 16)));
    }

    [Test]
    public void The_last_choice_of_strategy_or_threshold_holds()
    {
        IQueryable<Cell> query = _cube.Where(r => r.Y == 77);
        Assert.That(query.WithThreshold(9).WithStrategy(ScanStrategy.Frog).Explain().Threshold, Is.Zero);
        Assert.That(query.WithThreshold(3).WithStrategy(ScanStrategy.Grasshopper).Explain().Threshold, Is.EqualTo(query.Explain().Threshold));
        Assert.That(query.WithStrategy(ScanStrategy.Crawler).WithThreshold(3).WithThreshold(9).Explain().Threshold, Is.EqualTo(9));
    }

    [Test]
    public void An_empty_cube_has_no_key()
    {
        using Cube<Cell> cube = Cube.Create<Cell>();
        Assert.That(cube.Where(r => r.X == 1).Explain(), Has.Property("KeyLength").Zero.And.Property("Threshold").Zero);
    }

    [Test]
    public void Bad_settings_are_refused()
    {
        Assert.That(() => _cube.WithThreshold(129), Throws.TypeOf<ArgumentOutOfRangeException>().With.Message.Contains("from 0 to 128"));
        Assert.That(() => _cube.Explain(q => q.WithThreshold(-1).Count()), Throws.TypeOf<ArgumentOutOfRangeException>());
        foreach (double ratio in new[] { 0, -1, double.NaN, double.PositiveInfinity })
        {
            Assert.That(() => new CubeOptions { ScanToSeek = ratio }, Throws.TypeOf<ArgumentOutOfRangeException>().With.Message.Contains("ScanToSeek"));
        }
    }

    [Test]
    public void A_cube_in_use_measures_R_unless_it_is_set_or_the_cube_is_small()
    {
        using Cube<Cell> measured = Load(null, measuredRows: 1), given = Load(0.5, measuredRows: 1);
        Assert.That(SpinWait.SpinUntil(() => Use(_cube) + Use(given) + Use(measured) is var plans && plans.Contains("(measured)"), TimeSpan.FromSeconds(60)));
        Assert.That(Use(measured), Does.Contain("(measured)"));
        Assert.That(Use(given), Does.Contain("R = 0.5 (set by hand)"));
        Assert.That(Use(_cube), Does.Contain("(assumed)"));

        static string Use(Cube<Cell> cube)
        {
            Assert.That(cube.Count(r => r.Y == 77), Is.EqualTo(256));
            return cube.Where(r => r.Y == 77).Explain().ToString();
        }
    }

    private static Cube<Cell> Load(double? ratio, int? measuredRows = null)
    {
        Tuning tuning = new() { BlockRows = 16 };
        Cube<Cell> cube = Cube.Create<Cell>(new() { ScanToSeek = ratio, Tuning = tuning with { MeasuredRows = measuredRows ?? tuning.MeasuredRows } });
        cube.AddRange(Cells);
        return cube;
    }

    public sealed record Cell([Dimension] int X, [Dimension] int Y, int Value);
}
