namespace Grasshopper.Analyzers.Tests.Rules;

public class OutsideCubeTests
{
    [TestCase("cube.AsEnumerable().Where({|3:r => r.Paid|});")]
    [TestCase("cube.ToList().Count({|3:r => r.Paid|});")]
    [TestCase("cube.Where(r => r.Paid).ToArray().OrderBy(r => r.Day).Where({|3:r => r.Gift|}).Any({|3:r => r.Units > 1|});")]
    [TestCase("cube.Select(r => r.City).ToList().Where({|3:c => c == city|});")]
    [TestCase("cube.ToList().Select(r => new { r.City }).Where({|3:x => x.City == city|});")]
    [TestCase("var q = cube.Where(r => r.Paid); q.ToList().Where({|3:r => r.Gift|});")]
    [TestCase("cube.Where(r => {|1:r.Gift|}).ToList().Where({|3:r => r.Paid|});")]
    [TestCase("_ = from r in cube.AsEnumerable() where {|3:r.Paid|} select r.City;")]
    [TestCase("Func<Sale, bool> test = r => r.Paid; cube.Where({|3:test|}); cube.OrderBy(r => r.Day).First({|3:test|});")]
    [TestCase("cube.Where({|3:IsBig|});")]
    [TestCase("Expression<Func<Sale, bool>> p = r => r.Paid; cube.Count({|3:p.Compile()|});")]
    [TestCase("Enumerable.Where(cube, {|3:r => r.Paid|});")]
    public Task A_filter_that_the_cube_could_have_had_is_reported(string body) => Expect.InBody(body);

    [TestCase("var rows = cube.ToList(); rows.Where(r => r.Paid);")]
    [TestCase("var rows = cube.AsEnumerable(); rows.Where(r => r.Paid);")]
    [TestCase("cube.Take(5).ToList().Where(r => r.Paid);")]
    [TestCase("cube.AsEnumerable().Skip(5).Where(r => r.Paid);")]
    [TestCase("cube.AsEnumerable().Where((r, i) => i > r.Units);")]
    [TestCase("cube.ToList().Where(r => flag);")]
    [TestCase("cube.ToList().Select(r => new Pair(r.City, 1)).Where(p => p.Total > 0);")]
    [TestCase("cube.ToList().GroupBy(r => r.City).Where(g => g.Any(r => r.Paid));")]
    [TestCase("cube.ToList().AsQueryable().Count(r => r.Gift);")]
    [TestCase("cube.Select(r => r.City).First(c => c != city).ToList().Where(letter => letter > 'a');")]
    [TestCase("cube.ToList().Sum(r => r.Amount);")]
    [TestCase("given.ToList().Where(r => r.Paid); given.Where(IsBig); cube.Count();")]
    public Task Other_filters_in_memory_are_left_alone(string body) => Expect.InBody(body);

    [TestCase("cube.ToList().Where(r => r.Paid);", "The filter 'r => r.Paid' runs outside the cube, because it comes after 'ToList'")]
    [TestCase("cube.Any(IsBig);", "The filter 'IsBig' runs outside the cube, because it is a delegate and not an expression, so the call binds to Enumerable.Any")]
    public async Task The_message_names_the_filter_and_the_reason(string body, string message) => Assert.That(await Expect.MessageFor(body), Is.EqualTo(message));
}
