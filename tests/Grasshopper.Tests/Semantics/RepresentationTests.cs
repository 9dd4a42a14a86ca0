namespace Grasshopper.Tests.Semantics;

/// <summary>Filters as the compiler writes them, on values that are equal but can be told apart.</summary>
public sealed class RepresentationTests
{
    [Test]
    public void Decimals_are_equal_across_scales_and_keep_them()
    {
        using var rows = Probe.Of(3m, 3.00m, 3.01m, 2.999m, -3m);
        rows.Filter(r => r.X == 3.0m).Hops();
        rows.Filter(r => r.M > 3.005m || r.M <= 2.9990m);
        rows.Filter(r => r.X.Scale == 2).CanHop();
        rows.Filter(r => r.M.ToString() == "3");
        rows.CheckUnordered(q => q.CountBy(r => r.X.ToString(), null));
    }

    [Test]
    public void The_two_zeros_are_equal_and_NaN_is_equal_only_by_Equals()
    {
        using var rows = Probe.Of(-0.0, 0.0, 1.0, double.NaN);
        rows.Filter(r => r.X == 0.0).Hops();
        rows.Filter(r => r.M != 1.0);
        rows.Filter(r => r.X.Equals(double.NaN)).Hops();
        rows.Filter(r => r.X.CompareTo(0.0) < 0).Hops();
        rows.Filter(r => 1 / r.X < 0).CanHop();
        rows.CheckUnordered(q => q.CountBy(r => 1 / r.M, null));
    }

    [Test]
    public void Times_are_equal_across_kinds_and_instants_across_offsets()
    {
        var noon = new DateTime(2024, 2, 29, 12, 0, 0, DateTimeKind.Local);
        using var times = Probe.Of(EdgeValues.Of<DateTime>()[2..^1]);
        times.Filter(r => r.X == noon).CanHop();
        times.Filter(r => r.X.Kind == DateTimeKind.Utc).CanHop();

        var midnight = new DateTimeOffset(2024, 2, 29, 0, 0, 0, TimeSpan.FromHours(-8));
        using var instants = Probe.Of(EdgeValues.Of<DateTimeOffset>()[1..^1]);
        instants.Filter(r => r.X < midnight).Hops();
        instants.Filter(r => r.M.Hour == 8);
        instants.CheckUnordered(q => q.CountBy(r => r.X.Offset, null));
    }

    [Test]
    public void Characters_and_enums_are_compared_as_integers()
    {
        using var letters = Probe.Of('a', 'b', char.MaxValue);
        letters.Filter(r => r.X == 'a').Hops();
        letters.Filter(r => r.M > -1 && r.X < 70_000);

        Shade?[] chosen = [Shade.Dark, null];
        using var shades = Probe.Of(EdgeValues.Of<Shade?>());
        shades.Filter(r => r.X == Shade.Dark).Hops();
        shades.Filter(r => r.M >= Shade.Pale);
        shades.Filter(r => chosen.Contains(r.X)).Hops();

        using var rights = Probe.Of(EdgeValues.Of<Rights>());
        rights.Filter(r => r.X.HasFlag(Rights.Own)).Hops();
        rights.Filter(r => (r.M & Rights.Write) != 0);
    }

    [Test]
    public void Nullable_logic_has_three_values()
    {
        using var rows = Probe.Of<bool?>(null, false, true);
        rows.Filter(r => !r.X == true).Hops();
        rows.Filter(r => (r.X & r.Other == 1) == null);
        rows.Filter(r => (r.X | r.M) ?? true);
    }
}
