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
}
