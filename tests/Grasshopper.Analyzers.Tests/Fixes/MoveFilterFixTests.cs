using Grasshopper.Analyzers.CodeFixes;

namespace Grasshopper.Analyzers.Tests.Fixes;

public class MoveFilterFixTests
{
    [TestCase("return cube.AsEnumerable().Where(r => r.Id > 3);", "return cube.Where(r => r.Id > 3).AsEnumerable();")]
    [TestCase("return cube.ToList().Where(r => r.Id > 3).Sum(r => r.Id);", "return cube.Where(r => r.Id > 3).ToList().Sum(r => r.Id);")]
    [TestCase("return cube.ToList().Where(r => r.Id > 3).ToList();", "return cube.Where(r => r.Id > 3).ToList();")]
    [TestCase("return cube.ToList().Where(r => r.Id > 3).Reverse();", "return cube.Where(r => r.Id > 3).ToList().AsEnumerable().Reverse();")]
    [TestCase("var rows = cube.ToArray().Where(r => r.Id > 3); return rows.Skip(0);", "var rows = cube.Where(r => r.Id > 3).ToArray().AsEnumerable(); return rows.Skip(0);")]
    [TestCase("int sum = 0; foreach (var t in cube.ToArray().Where(r => r.Id > 3)) { sum += t.Id; } return sum;",
        "int sum = 0; foreach (var t in cube.Where(r => r.Id > 3).ToArray()) { sum += t.Id; } return sum;")]
    [TestCase("return cube.ToList().OrderBy(r => r.Time).Where(r => r.Id > 3).First();", "return cube.Where(r => r.Id > 3).ToList().OrderBy(r => r.Time).First();")]
    [TestCase("return cube.ToList().OrderBy(r => r.Time).Last(r => r.Id > 3);", "return cube.Where(r => r.Id > 3).ToList().OrderBy(r => r.Time).Last();")]
    [TestCase("return cube.Where(r => r.City != null).ToList().Count(r => r.City.Length > 3);", "return cube.Where(r => r.City != null).Count(r => r.City.Length > 3);")]
    [TestCase("return cube.ToArray().All(r => r.Id > 3);", "return cube.All(r => r.Id > 3);")]
    [TestCase("return from r in cube.ToList() where r.Id > 3 select r.Day.ToString();", "return from r in cube.Where(r => r.Id > 3).ToList() select r.Day.ToString();")]
    [TestCase(
        "return cube\n            .AsEnumerable()\n            // the late ones\n            .Where(r => r.Id > 3)\n            .Count();",
        "return cube\n            // the late ones\n            .Where(r => r.Id > 3)\n            .AsEnumerable()\n            .Count();")]
    [TestCase(
        "return from r in cube.ToList()\n               where r.Id > 3\n               orderby r.Id\n               select r;",
        "return from r in cube.Where(r => r.Id > 3).ToList()\n               orderby r.Id\n               select r;")]
    public Task The_move_keeps_the_result(string before, string after) => Editor.ExpectFixAsync(new MoveFilterFix(), Trips.With(before), Trips.With(after));

    [Test]
    public async Task Fixing_all_moves_the_first_filter_of_each_chain()
    {
        Document changed = await Editor.Open(Trips.With(
            "return cube.AsEnumerable().Where(r => r.Id > 3).Count(r => r.Id < 9) + cube.ToArray().Count(r => r.Id > 1);")).ApplyAllAsync(new MoveFilterFix());
        Assert.That(await changed.TextAsync(), Is.EqualTo(Trips.With(
            "return cube.Where(r => r.Id > 3).AsEnumerable().Count(r => r.Id < 9) + cube.Count(r => r.Id > 1);")));
    }

    [TestCase("return cube.ToList().Where(r => r.City?.Length > 3);")]
    [TestCase("return cube.ToList().Where(r => r.Id is 1 or 2);")]
    [TestCase("return cube.ToList().Where(r => { return r.Id > 3; });")]
    [TestCase("bool Late(Trip trip) => trip.Id > 3; return cube.ToList().Where(r => Late(r));")]
    [TestCase("Func<Trip, bool> late = r => r.Id > 3; return cube.ToList().Where(late);")]
    [TestCase("Func<Trip, bool> late = r => r.Id > 3; return cube.Where(late);")]
    [TestCase("return cube.ToList().Where(r => r.City != null).Where(r => r.City.Length > 3);")]
    [TestCase("return cube.ToList().Select(r => new { Id = -r.Id }).Where(r => r.Id > 3);")]
    [TestCase("return cube.ToList().OrderBy(r => r.Id).All(r => r.Id > 3);")]
    [TestCase("int least = 3; var rows = cube.ToList().Where(r => r.Id > least); least++; return rows;")]
    [TestCase("List<int> ids = []; var rows = cube.ToList().Where(r => ids.Contains(r.Id)); ids.Add(1); return rows;")]
    [TestCase("HashSet<string> seen = []; return cube.ToList().OrderBy(r => r.Id).Where(r => seen.Add(r.City));")]
    [TestCase("return from r in cube.ToList() let id = -r.Id where id > 3 select r;")]
    [TestCase("return Enumerable.ToList(cube).Where(r => r.Id > 3);")]
    public Task A_move_that_would_break_the_code_or_change_its_result_is_not_offered(string body) => Editor.ExpectNoFixAsync(new MoveFilterFix(), Trips.With(body));
}
