namespace Grasshopper.Analyzers.Tests.Rules;

/// <summary>Where GH0004 points, and when it holds back. RowTypeAgreementTests covers which types can be stored.</summary>
public class RowTypeTests
{
    [TestCase("Cube.Create<{|4:Pair|}>();")]
    [TestCase("Grasshopper.Storage.Faster.FasterCube.Open<{|4:Pair|}>(\"pairs.cube\");")]
    [TestCase("Func<CubeOptions, Cube<Pair>> make = Cube.Create<{|4:Pair|}>;")]
    [TestCase("Cube.Create<{|4:Pair|}>().Count(p => p.Total > 1);")]
    public Task The_error_points_at_the_type_argument(string body) => Expect.InBody(body);

    [Test]
    public Task A_hosts_cubes_are_checked() => Packages.ExpectInBody("new object().AddCube<Sale>(city).AddCube<{|4:Pair|}>(city);");

    [Test]
    public Task Open_type_parameters_are_left_alone() => Expect.InSource("""
        using Grasshopper.Linq;
        record Cell<TKey>([Dimension] TKey Key);
        class Outer<TValue>
        {
            record Inner([Dimension] int Key, TValue Value);
            object[] Make<TRow>() => [Cube.Create<TRow>(), Cube.Create<Cell<TRow>>(), Cube.Create<Inner>(), Cube.Create<{|4:Cell<object>|}>()];
        }
        """);

    [TestCase("record Row([Dimensio] int Key);")]
    [TestCase("record Row([Dimension] Strin Key);")]
    [TestCase("record Row([Dimension] Strin? Key);")]
    [TestCase("record Row(int Value) : Bas;")]
    [TestCase("class Row { [Dimension] public int Key { get; } Row(In key) { } }")]
    [TestCase("record Ro")]
    public async Task A_half_typed_row_type_is_not_judged(string declaration) => Assert.That(
        await Compiler.Compile("using Grasshopper.Linq; class User { object Make() => Cube.Create<Row>(); } " + declaration).AnalyzeAsync(), Is.Empty);
}
