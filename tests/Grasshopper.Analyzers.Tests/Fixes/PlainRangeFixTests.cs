using Grasshopper.Analyzers.CodeFixes;

namespace Grasshopper.Analyzers.Tests.Fixes;

public class PlainRangeFixTests
{
    [TestCase("r.Day.Year == 2026", "r.Day >= new DateOnly(2026, 1, 1) && r.Day < new DateOnly(2027, 1, 1)")]
    [TestCase("r.Day.Year != 2026", "r.Day < new DateOnly(2026, 1, 1) || r.Day >= new DateOnly(2027, 1, 1)")]
    [TestCase("r.Day.Year < 2026", "r.Day < new DateOnly(2026, 1, 1)")]
    [TestCase("r.Day.Year <= 2026", "r.Day < new DateOnly(2027, 1, 1)")]
    [TestCase("r.Day.Year > 2026", "r.Day >= new DateOnly(2027, 1, 1)")]
    [TestCase("r.Day.Year >= 2026", "r.Day >= new DateOnly(2026, 1, 1)")]
    [TestCase("2026 < r.Day.Year", "r.Day >= new DateOnly(2027, 1, 1)")]
    [TestCase("2026 <= r.Day.Year", "r.Day >= new DateOnly(2026, 1, 1)")]
    [TestCase("2026 > r.Day.Year", "r.Day < new DateOnly(2026, 1, 1)")]
    [TestCase("2026 >= r.Day.Year", "r.Day < new DateOnly(2027, 1, 1)")]
    [TestCase("r.Time.Year == 1", "r.Time >= new DateTime(1, 1, 1) && r.Time < new DateTime(2, 1, 1)")]
    [TestCase("r.Time.Year > 9998", "r.Time >= new DateTime(9999, 1, 1)")]
    [TestCase("r.Time.Date == new DateTime(year: 2026, month: 12, day: 31)", "r.Time >= new DateTime(2026, 12, 31) && r.Time < new DateTime(2027, 1, 1)")]
    [TestCase("r.Time.Date <= new DateTime(2026, 12, 31)", "r.Time < new DateTime(2027, 1, 1)")]
    [TestCase("r.Id > 2 && r.Day.Year != 2026", "r.Id > 2 && (r.Day < new DateOnly(2026, 1, 1) || r.Day >= new DateOnly(2027, 1, 1))")]
    [TestCase("r.Id == 0 | r.Day.Year == 2026", "r.Id == 0 | (r.Day >= new DateOnly(2026, 1, 1) && r.Day < new DateOnly(2027, 1, 1))")]
    [TestCase("!(r.Day.Year == 2026 /* now */)", "!(r.Day >= new DateOnly(2026, 1, 1) && r.Day < new DateOnly(2027, 1, 1) /* now */)")]
    [TestCase("r.Back != null && r.Back.Value.Year == 2026", "r.Back != null && r.Back.Value >= new DateOnly(2026, 1, 1) && r.Back.Value < new DateOnly(2027, 1, 1)")]
    [TestCase("r.Back.Value.Year >= 2026", "r.Back.Value >= new DateOnly(2026, 1, 1)")]
    public Task The_range_keeps_the_result(string before, string after) =>
        Editor.ExpectFixAsync(new PlainRangeFix(), Trips.With($"return cube.Where(r => {before});"), Trips.With($"return cube.Where(r => {after});"));

    [Test]
    public Task A_where_clause_is_rewritten() => Editor.ExpectFixAsync(
        new PlainRangeFix(),
        Trips.With("const int Year = 2026; return from r in cube where r.Day.Year < Year select r;"),
        Trips.With("const int Year = 2026; return from r in cube where r.Day < new DateOnly(2026, 1, 1) select r;"));

    [Test]
    public async Task All_terms_can_be_fixed_at_once()
    {
        Document changed = await Editor.Open(Trips.With("return cube.Where(r => r.Day.Year > 2025 && r.Time.Year < 2027);")).ApplyAllAsync(new PlainRangeFix());
        Assert.That(await changed.TextAsync(), Is.EqualTo(Trips.With("return cube.Where(r => r.Day >= new DateOnly(2026, 1, 1) && r.Time < new DateTime(2027, 1, 1));")));
    }

    [Test]
    public Task A_year_that_may_be_out_of_range_gets_no_fix() =>
        Editor.ExpectNoFixAsync(new PlainRangeFix(), Trips.With("int year = 0; return cube.Where(r => r.Day.Year == year);"));
}
