namespace Grasshopper.Tests.Semantics;

public sealed class SumTests
{
    [Test]
    public void A_sum_throws_when_its_total_does_not_fit()
    {
        using var ints = Probe.Of(int.MaxValue, 1);
        ints.Check(q => q.Sum(r => r.M)).Throws<OverflowException>();
        ints.Check(q => q.GroupBy(r => r.Other).Select(g => g.Sum(r => r.X))).Throws<OverflowException>();
        ints.Check(q => q.Sum(r => (long)r.M)).Succeeds();
        ints.Check(q => q.Average(r => r.M)).Succeeds();

        using var longs = Probe.Of<long?>(long.MinValue, -1, null);
        longs.Check(q => q.Sum(r => r.M)).Throws<OverflowException>();
        longs.Check(q => q.Average(r => r.X)).Throws<OverflowException>();
        longs.Check(q => q.Sum(r => (decimal?)r.M)).Succeeds();

        using var decimals = Probe.Of(decimal.MaxValue, 1m);
        decimals.Check(q => q.Sum(r => r.M)).Throws<OverflowException>();
        decimals.Check(q => q.Average(r => r.X)).Throws<OverflowException>();
    }

    [Test]
    public void A_running_total_that_briefly_does_not_fit_is_no_overflow()
    {
        using var ints = Probe.Of(int.MaxValue, -int.MaxValue, 1);
        using var longs = Probe.Of(long.MaxValue, -long.MaxValue, 1);
        using var decimals = Probe.Of(decimal.MaxValue, decimal.MinValue, 1);
        int ones = ints.Rows.Length / 3;
        Assert.That(ints.Cubes.SelectMany(cube => new[] { cube.Sum(r => r.X), cube.Sum(r => r.M), cube.Sum(r => r.M * 1) }), Is.All.EqualTo(ones));
        Assert.That(longs.Cubes.SelectMany(cube => new[] { cube.Sum(r => r.X), cube.Sum(r => r.M), cube.Sum(r => r.M * 1) }), Is.All.EqualTo(ones));
        Assert.That(decimals.Cubes.SelectMany(cube => new[] { cube.Sum(r => r.X), cube.Sum(r => r.M), cube.Sum(r => r.M * 1) }), Is.All.EqualTo(ones));
    }

    [Test]
    public void A_decimal_sum_has_the_largest_scale_among_the_rows_that_match()
    {
        using var rows = Probe.Of<decimal?>(1m, 2.5m, 3.000m, 0.00000m, null);
        foreach (decimal limit in new[] { 0m, 1m, 2.5m, 3m })
        {
            rows.Check(q => q.Where(r => r.X <= limit && r.X > 0).Sum(r => r.M));
            rows.Check(q => q.Where(r => r.M >= limit).Sum(r => r.X));
            rows.Check(q => q.Where(r => r.M == limit).Average(r => r.M));
        }

        rows.Check(q => q.GroupBy(r => r.X).OrderBy(g => g.Key).Select(g => g.Sum(r => r.M)));
    }

    [Test]
    public void Large_integers_are_not_summed_as_doubles()
    {
        using var rows = Probe.Of((1L << 53) + 1, 1);
        rows.Check(q => q.Sum(r => r.M)).Succeeds();
        rows.Check(q => q.Average(r => r.X)).Succeeds();
    }

    [Test]
    public void Floats_are_summed_as_doubles()
    {
        using var rows = Probe.Of(16_777_216f, 1f, 0.5f);
        rows.Check(q => q.Sum(r => r.M));
        rows.Check(q => q.Average(r => r.X));
    }

    [Test]
    public void NaN_and_infinities_spread_only_from_rows_that_match()
    {
        using var rows = Probe.Of<double?>(double.NaN, double.NegativeInfinity, 1, 2.5, double.PositiveInfinity, null);
        rows.CheckUnordered(q => q.Sum(r => r.M));
        rows.CheckUnordered(q => q.Where(r => r.X > 0).Sum(r => r.M));
        rows.CheckUnordered(q => q.Where(r => r.M > 0 && r.M < 9).Average(r => r.X));
        rows.CheckUnordered(q => q.GroupBy(r => r.X).Select(g => new { Sum = g.Sum(r => r.M), Least = g.Min(r => r.M), Most = g.Max(r => r.M) }));
    }

    [Test]
    public void Nulls_count_for_nothing()
    {
        using var rows = Probe.Of<int?>(null, 1, 9);
        rows.Check(q => q.Average(r => r.M));
        rows.Check(q => q.Where(r => r.X == null).Sum(r => r.M));
        rows.Check(q => q.Where(r => r.X == null).Average(r => r.M));
        rows.Check(q => q.Where(r => r.X == null).Sum(r => (decimal?)r.X));
        rows.Check(q => q.Where(r => r.X == null).Average(r => (double?)r.X));
    }
}
