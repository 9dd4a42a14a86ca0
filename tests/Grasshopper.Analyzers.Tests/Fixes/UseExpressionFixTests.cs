using Grasshopper.Analyzers.CodeFixes;

namespace Grasshopper.Analyzers.Tests.Fixes;

public class UseExpressionFixTests
{
    private const string Func = "Func<Trip, bool>";
    private const string Import = "using System.Linq.Expressions;\n";

    // Each $ is the type that the fix changes.
    [TestCase("$ late = r => r.Id > 3; return cube.Where(late);", "")]
    [TestCase("$? late = null; late = r => r.Id > 3; return cube.Count(late) + cube.OrderBy(r => r.Id).First(late).Id;", "")]
    [TestCase("return cube.Where(this.late);", "readonly $ late = r => r.Id > 3;")]
    [TestCase("return cube.Where(Late);", "static $ Late => r => r.Id > 3;")]
    [TestCase("return cube.Where(After(3));", "static $ After(int id) => r => r.Id > id;")]
    [TestCase("return Find(r => r.Id > 3);", "List<Trip> Find($ test) => cube.Where(test).ToList();")]
    public Task The_expression_keeps_the_result(string body, string members) => Editor.ExpectFixAsync(
        new UseExpressionFix(),
        Trips.With(body, members).Replace("$", Func),
        Trips.With(body, members, Import).Replace("$", $"Expression<{Func}>"));

    [Test]
    public Task Var_becomes_the_type() => Editor.ExpectFixAsync(
        new UseExpressionFix(),
        Trips.With("var late = (Trip r) => r.Id > 3; return cube.Where(late);", usings: Import),
        Trips.With($"Expression<{Func}> late = (Trip r) => r.Id > 3; return cube.Where(late);", usings: Import));

    [TestCase("$ late = r => r.City?.Length > 3; return cube.Where(late);", "")]
    [TestCase("$ late = r => r.Id > 3, early = r => r.Id < 3; return cube.Where(late);", "")]
    [TestCase("$ late = r => r.Id > 3; late(null); return cube.Where(late);", "")]
    [TestCase("$ late = r => r.Id > 3; database.Where(late); return cube.Where(late);", "IQueryable<Trip> database;")]
    [TestCase("$ late = r => r.Id > 3; return cube.Where(late).Select(r => r.City?.Length);", "")]
    [TestCase("$ late = r => r.Id > 3; return cube.ToList().Where(late);", "")]
    [TestCase("HashSet<string> seen = []; $ first = r => seen.Add(r.City); return cube.Where(first);", "")]
    [TestCase("return cube.Where(IsLate);", "static bool IsLate(Trip trip) => trip.Id > 3;")]
    [TestCase("return Find(r => r.Id is 1 or 2);", "object Find($ test) => cube.Where(test);")]
    [TestCase("return null;", "public virtual object Find($ test) => cube.Where(test);")]
    public Task A_change_that_would_break_other_code_is_not_offered(string body, string members) =>
        Editor.ExpectNoFixAsync(new UseExpressionFix(), Trips.With(body, members).Replace("$", Func));
}
