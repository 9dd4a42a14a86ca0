using Grasshopper.Analyzers.CodeFixes;

namespace Grasshopper.Analyzers.Tests.Fixes;

public class MarkDimensionFixTests
{
    private const string Record = "record Row([Dimension] int Key, int Value, int Other = 0) { public int Twice => Value * 2; }";

    // The $ is where the attribute goes.
    [TestCase("record Row([Dimension] int Key, $int Value);", "r.Value > 3")]
    [TestCase("record Row(\n    [Dimension] int Key,\n    // a count\n    $int Value);", "r.Key == 1 || r.Value > 3")]
    [TestCase("record struct Row([Dimension] int Key, $int Value);", "r.Key < r.Value && r.Value > 3")]
    [TestCase("record Row([Dimension] int Key)\n{\n    /// <summary>A count.</summary>\n    $public int Value { get; init; }\n}", "r.Value > 3")]
    [TestCase("record Row([Dimension] int Key) { $[NonSerialized] public int Value; }", "r.Value > 3")]
    [TestCase("record Base<T>($T Value); record Row([Dimension] int Key, int Value) : Base<int>(Value);", "r.Value > 3")]
    public Task The_new_dimension_keeps_the_result(string row, string predicate) => Editor.ExpectFixAsync(
        new MarkDimensionFix(), Source(row.Replace("$", ""), predicate), Source(row.Replace("$", "[Dimension] "), predicate));

    [TestCase(Record, "r.Key < r.Value")]
    [TestCase(Record, "r.Value > 3 || r.Other > 3")]
    [TestCase(Record, "r.Twice > 3")]
    [TestCase("record Row([Dimension] int Key) { public int Value, Other; }", "r.Value > 3")]
    public Task A_mark_that_would_not_do_is_not_offered(string row, string predicate) => Editor.ExpectNoFixAsync(new MarkDimensionFix(), Source(row, predicate));

    [Test]
    public async Task A_row_type_in_another_project_is_marked_and_gets_the_using()
    {
        const string Rows = "public record Row([Grasshopper.Linq.Dimension] int Key, int Value);\n";
        Document library = Editor.Open(Rows, name: "Library");
        Document user = Editor.Open(Source("", "r.Value > 3"), library.Project.Solution);
        user = user.Project.AddProjectReference(new ProjectReference(library.Project.Id)).GetDocument(user.Id);
        MarkDimensionFix fix = new();

        Document changed = await user.ApplyAsync(fix, (await user.ReportsAsync(fix)).Single());

        Assert.That(await changed.Project.Solution.GetDocument(library.Id).TextAsync(), Does.StartWith("using Grasshopper.Linq;").And.Contain(", [Dimension] int Value);"));
        Assert.That(await changed.ReportsAsync(fix), Is.Empty);
    }

    [Test]
    public async Task A_compiled_row_type_gets_no_fix()
    {
        Document user = Editor.Open(Source("", "r.Value > 3"));
        user = user.Project.AddMetadataReference(Compiler.Compile("using Grasshopper.Linq; public " + Record).AsLibrary()).GetDocument(user.Id);
        MarkDimensionFix fix = new();

        Assert.That(await user.ApplyAsync(fix, (await user.ReportsAsync(fix)).Single()), Is.Null);
    }

    private static string Source(string row, string predicate) => $$"""
        using Grasshopper.Linq;

        {{row}}

        public class Program
        {
            public string Run()
            {
                using var cube = Cube.Create<Row>();
                cube.AddRange(Enumerable.Range(0, 9).Select(i => new Row({{(row.Contains("int Key)") ? "i" : "i, 0")}}) { Value = i * 5 % 7 }));
                return string.Join(", ", cube.Where(r => {{predicate}}).OrderBy(r => r.Key));
            }
        }
        """;
}
