namespace Grasshopper.Analyzers.Tests.Rules;

public class PlainRangeTests
{
    [TestCase("cube.Count(r => {|5:r.Day.Year == 2026|});")]
    [TestCase("cube.Count(r => r.Paid && ({|5:2020 < r.Time.Year|} || !({|5:r.Day.Year >= year|})));")]
    [TestCase("cube.Count(r => r.Shipped != null && {|5:r.Shipped.Value.Year == 2026|});")]
    [TestCase("cube.Count(r => {|5:r.Time.Date == new DateTime(2026, 2, 28)|});")]
    [TestCase("cube.Select(r => r.Day).Count(d => {|5:d.Year == 2026|});")]
    [TestCase("_ = from r in cube let n = r.Units where {|5:r.Day.Year == 2026|} select n;")]
    public Task A_year_or_a_day_is_a_range(string body) => Expect.InBody(body);

    [TestCase("cube.Count(r => r.Day.Month == 2);")]
    [TestCase("cube.Count(r => r.Seen.Year == 2026 && r.Seen.Date == new DateTime(2026, 1, 1));")]
    [TestCase("cube.Count(r => r.Day.Year == 0 || r.Day.Year == 10000 || r.Day.Year <= 9999);")]
    [TestCase("cube.Count(r => r.Day.Year == 2026.5 || r.Day.Year == stores[0]);")]
    [TestCase("cube.Count(r => r.Day.Year == r.Day.DayOfYear);")]
    [TestCase("cube.Count(r => r.Day.AddDays(1).Year == 2026);")]
    [TestCase("cube.Count(r => r.Time.Date == DateTime.Now || r.Time.Date == new DateTime(2026, 2, 30));")]
    [TestCase("cube.Count(r => r.Paid && day.Year == 2026);")]
    [TestCase("cube.Count(r => {|1:r.Due.Year == 2026|});")]
    [TestCase("cube.Take(1).Count(r => {|1:r.Day.Year == 2026|});")]
    public Task Terms_that_no_range_would_help_are_left_alone(string body) => Expect.InBody(body);

    [Test]
    public async Task The_message_names_the_term_and_the_dimension() => Assert.That(
        await Expect.MessageFor("cube.Count(r => r.Day.Year == 2026);"),
        Is.EqualTo("'r.Day.Year == 2026' is evaluated for every distinct value of 'Day', and a plain range says the same"));
}
