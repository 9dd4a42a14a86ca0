using Grasshopper.Analyzers.CodeFixes;
using Grasshopper.Analyzers.Tests.Fixes;

namespace Grasshopper.Analyzers.Tests.Rules;

/// <summary>Every rule and fix treats a cluster's cube as it does any other.</summary>
public class ClusterTests
{
    [TestCase("cube.Count(r => {|1:r.Gift|}); cube.Count(r => r.Paid);")]
    [TestCase("cube.Delete(r => {|1:r.Gift|}); await cube.DeleteAsync(r => {|1:r.Gift|});")]
    [TestCase("cube.Replace(r => {|1:r.Gift|}, list); await cube.ReplaceAsync(rows: list, predicate: r => {|1:r.Gift|});")]
    [TestCase("await cube.ExecuteAsync(q => q.Count(r => {|1:r.Gift|})); cube.Where(r => {|2:r.Gift|}).Explain(q => q.Any(r => r.Paid));")]
    [TestCase("cube.ToList().Count({|3:r => r.Paid|});")]
    [TestCase("cube.Count(r => {|5:r.Day.Year == 2026|});")]
    [TestCase("var opened = await grains.OpenCubeAsync<Sale>(city); opened.Count(r => {|1:r.Gift|});")]
    [TestCase("(await grains.OpenCubeAsync<Sale>(city).ConfigureAwait(false)).Count(r => {|1:r.Gift|});")]
    [TestCase("IQueryable<Sale> q = flag ? cube : Shelf; q.Count(r => {|1:r.Gift|});")]
    public Task Its_queries_are_judged(string body) => Packages.ExpectInBody(body);

    [TestCase("await grains.OpenCubeAsync<{|4:Pair|}>(city);")]
    [TestCase("await Get<IGrainFactory>().OpenCubeAsync<{|4:Pair|}>(city);")]
    [TestCase("_ = Get<IGrainFactory>()?.OpenCubeAsync<{|4:Pair|}>(city);")]
    [TestCase("await ClusterCubeExtensions.OpenCubeAsync<{|4:Pair|}>(grains, city);")]
    [TestCase("Func<string, Task<ClusterCube<Pair>>> open = grains.OpenCubeAsync<{|4:Pair|}>;")]
    public Task Its_row_type_is_checked_where_it_is_opened(string body) => Packages.ExpectInBody(body);

    [Test]
    public Task A_filter_is_moved() => ExpectFixAsync(new MoveFilterFix(), "return cube.ToList().Count(r => r.Id > 3);", "return cube.Count(r => r.Id > 3);");

    [Test]
    public Task A_year_becomes_a_range() => ExpectFixAsync(
        new PlainRangeFix(), "return cube.Count(r => r.Day.Year < 2026);", "return cube.Count(r => r.Day < new DateOnly(2026, 1, 1));");

    [Test]
    public Task A_delegate_with_two_uses_becomes_an_expression() => ExpectFixAsync(
        new UseExpressionFix(),
        "Func<Trip, bool> late = r => r.Id > 3; return cube.Count(late) + cube.Where(late).Count();",
        "Expression<Func<Trip, bool>> late = r => r.Id > 3; return cube.Count(late) + cube.Where(late).Count();");

    [Test]
    public Task A_measure_is_marked()
    {
        string source = Packages.OnCluster("""
            using Grasshopper.Linq;
            record Row([Dimension] int Key, $int Value);
            public class Program { public string Run() => Cube.Create<Row>().Count(r => r.Value > 3).ToString(); }
            """);
        return Editor.ExpectFixAsync(new MarkDimensionFix(), source.Replace("$", ""), source.Replace("$", "[Dimension] "));
    }

    private static Task ExpectFixAsync(Microsoft.CodeAnalysis.CodeFixes.CodeFixProvider fix, string before, string after)
    {
        static string Source(string body) => Packages.OnCluster(Trips.With(body, usings: "using System.Linq.Expressions;\n"));
        return Editor.ExpectFixAsync(fix, Source(before), Source(after));
    }
}
