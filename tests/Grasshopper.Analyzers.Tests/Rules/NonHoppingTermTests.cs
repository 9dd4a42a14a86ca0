using Grasshopper.Linq;

namespace Grasshopper.Analyzers.Tests.Rules;

public class NonHoppingTermTests
{
    [TestCase("cube.Count(r => r.Paid && {|2:r.Amount > 5|} && {|2:IsBig(r)|} && flag);")]
    [TestCase("cube.Where(r => {|2:r.Product < r.Units|}).Any(r => r.Paid);")]
    [TestCase("cube.Count(r => r.Paid && ({|2:r.City == city || r.Gift|}));")]
    [TestCase("cube.Count(r => (r.Paid && {|2:r.Gift|}) || r.City == city);")]
    [TestCase("cube.All(r => r.Paid || {|2:r.Gift|});")]
    [TestCase("cube.Where(r => r.Paid).Take(5).Count(r => {|2:r.City == city|});")]
    [TestCase("var q = cube.Where(r => r.Paid); if (flag) { q = q.Take(5); } q.Count(r => r.City == city);")]
    [TestCase("cube.Count(r => r.Paid && r.City.StartsWith(city));")]
    [TestCase("given.Count(r => r.Paid && r.Gift);")]
    public Task Each_term_that_does_not_hop_is_noted(string body) => Expect.InBody(body);

    [Test]
    public async Task The_message_names_the_term_and_the_reason() => Assert.That(
        await Expect.MessageFor("cube.Count(r => r.Paid && r.Amount > 5);"),
        Is.EqualTo("The query hops, but 'r.Amount > 5' is checked on the rows that remain, because 'Amount' is a measure, not a dimension"));

    [Test]
    public void The_engine_checks_such_terms_as_the_help_page_says()
    {
        using var cube = Cube.Create<Row>();
        QueryPlan plan = cube.Where(r => r.Key == 1 && r.Value > 2 && r.Value < r.Key).Take(3).Where(r => r.Value != 4).Explain();

        Assert.That(plan.ColumnFilters.Single(), Does.Contain("> 2"));
        Assert.That(plan.RowChecks.Single(), Does.Contain("<"));
        Assert.That(plan.Remainder, Does.Contain("Where"));
    }

    private sealed record Row([Dimension] int Key, int Value);
}
