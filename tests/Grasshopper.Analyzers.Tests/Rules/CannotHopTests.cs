namespace Grasshopper.Analyzers.Tests.Rules;

/// <summary>Where GH0001 points and what it says. The corpus covers which shapes hop.</summary>
public class CannotHopTests
{
    [TestCase("cube.Where(r => {|1:r.Amount > 5|}).ToList();")]
    [TestCase("cube.Where(r => {|1:!(r.Amount > 5)|} && r.Units > 1).Where(r => r.Gift).Count(r => r.Units < 9);")]
    [TestCase("cube.Where(r => r.Units > r.Product && {|1:r.Gift|}).ToList();")]
    [TestCase("cube.Where(r => flag).Any(r => {|1:r.City == city || r.Gift|});")]
    [TestCase("cube.Count(r => city == null || {|1:r.Note == city|});")]
    [TestCase("cube.Take(9).Where(r => {|1:r.City == city|}).ToList();")]
    [TestCase("cube.Delete(r => {|1:r.Gift|});")]
    [TestCase("await cube.ReplaceAsync(rows: list, predicate: r => {|1:r.Gift|});")]
    [TestCase("Queryable.Count(predicate: r => {|1:r.Gift|}, source: cube);")]
    [TestCase("Shelf?.Where(r => {|1:r.Gift|}).Count();")]
    [TestCase("new Setting().Shelf.Count(r => {|1:r.Gift|});")]
    [TestCase("await cube.ExecuteAsync(q => q.Count(r => {|1:r.Gift|}));")]
    [TestCase("await cube.Where(r => {|1:r.Gift|}).ExecuteAsync(q => q.ToList());")]
    [TestCase("await foreach (var row in cube.Where(r => {|1:r.Gift|}).StreamAsync()) { }")]
    [TestCase("cube.Where(r => {|1:r.Gift|}).Profile();")]
    [TestCase("foreach (var row in from r in cube where {|1:r.Gift|} orderby r.City select r.Note) { }")]
    [TestCase("_ = from r in cube let big = r.Amount > 5 && r.Gift where {|1:big|} select r;")]
    [TestCase("List<Sale> rows = [.. cube.Where(r => {|1:r.Gift|})];")]
    [TestCase("list.AddRange(cube.Where(r => {|1:r.Gift|}));")]
    [TestCase("cube.Where(r => {|1:r.Gift|}).GroupBy(r => r.City).Where(g => g.Key == city).ToList();")]
    [TestCase("Func<int> later = () => cube.Count(r => {|1:r.Gift|});")]
    public Task The_warning_points_at_one_term(string body) => Expect.InBody(body);

    [TestCase("cube.Count(r => r.Amount > 5);", "'r.Amount > 5' cannot, because 'Amount' is a measure, not a dimension")]
    [TestCase("cube.Count(r => r.Product == r.Store);", "'r.Product == r.Store' cannot, because it reads both 'Product' and 'Store'")]
    [TestCase("cube.Count(r => IsBig(r));", "'IsBig(r)' cannot, because it passes the whole row to 'IsBig'")]
    [TestCase("cube.Count(r => r != null);", "'r != null' cannot, because it uses the whole row")]
    [TestCase("cube.Count(r => r.Twice == 4);", "'r.Twice == 4' cannot, because 'Twice' is computed, not stored")]
    [TestCase("cube.Count(r => r.Product > random.Next());", "'r.Product > random.Next()' cannot, because it draws a random value for each row")]
    [TestCase("cube.Count(r => r.Paid\n    || r.Gift);", "'r.Paid || r.Gift' cannot, because every branch must hop, and 'r.Gift' cannot: 'Gift' is a measure, not a dimension")]
    [TestCase("cube.Skip(1).Take(2).Count(r => r.Paid);", "'r.Paid' cannot, because it comes after 'Skip'")]
    [TestCase("cube.Where((r, i) => r.Paid).Count();", "'r.Paid' cannot, because its Where takes the row's index")]
    [TestCase("cube.OrderBy(r => r.City, StringComparer.Ordinal).First(r => r.Paid);", "'r.Paid' cannot, because it comes after 'OrderBy' with a comparer")]
    [TestCase("cube.Select(r => new Pair(r.City, 1)).Count(p => p.Town == city);",
        "'p.Town == city' cannot, because it comes after a 'Select' that runs a constructor or a setter, makes an array or draws a random value")]
    public async Task The_message_names_the_term_and_the_reason(string body, string ending) =>
        Assert.That(await Expect.MessageFor(body), Is.EqualTo("No filter of this query can hop: " + ending));

    [Test]
    public Task Top_level_statements_and_initializers_are_read() => Expect.InSource("""
        using Grasshopper.Linq;
        using var cube = Cube.Create<Row>();
        var query = cube.Where(r => r.Value > 1);
        if (args.Length > 0) { query = query.Where(r => r.Key == 1); }
        query.Count();
        query = cube.Where(r => {|1:r.Value > 2|});
        query.Count();
        record Row([Dimension] int Key, int Value);
        class Report(Cube<Row> rows) { int total = rows.Count(r => {|1:r.Value > 3|}); int Total => rows.Count(r => {|1:r.Value > 4|}); }
        """, compilation => compilation.WithOptions(Compiler.Options.WithOutputKind(OutputKind.ConsoleApplication)));

    [Test]
    public Task A_row_type_from_another_assembly_is_understood() => Expect.InSource("""
        using Grasshopper.Linq;
        class User
        {
            void Run(Cube<Positional> a, Cube<Plain> b, Cube<Guarded> c)
            {
                a.Count(r => r.Key == 1);
                a.Count(r => {|1:r.Value == 1|});
                a.Select(r => new Plain { Value = r.Key }).Count(p => p.Value == 1);
                a.Select(r => new Plain { Key = r.Value }).Count(p => {|1:p.Key == 1|});
                b.Count(r => r.Key == 1);
                b.Count(r => {|1:r.Hidden == 1|});
                c.Count(r => r.Key == 1);
            }
        }
        """, compilation => compilation.AddReferences(Compiler.Compile("""
        using Grasshopper.Linq;
        public record Positional([Dimension] int Key, int Value);
        public class Plain { [Dimension] public int Key { get; set; } public int Value { get; set; } public int Hidden { get; private set; } }
        public class Guarded { private Guarded([Dimension] int key) { Key = key; } public int Key { get; } [Dimension] public int Other { get; set; } }
        """).AsLibrary()));

    [Test]
    public Task Generic_inherited_and_hidden_members_are_told_apart() => Expect.InSource("""
        using Grasshopper.Linq;
        record Cell<TKey>([Dimension] TKey Key, double Value);
        class Base { [Dimension] public virtual int Key { get; set; } public int Value; }
        class Derived : Base { public override int Key { get; set; } }
        class User
        {
            void Run<TKey, TRow>(Cube<Cell<TKey>> cells, Cube<Derived> derived, Cube<TRow> unknown) where TRow : Base
            {
                cells.Count(r => r.Key.Equals(null));
                cells.Count(r => {|1:r.Value > 1|});
                derived.Count(r => r.Key == 1);
                derived.Count<Base>(r => r.Key == 1);
                derived.Count<Base>(r => {|1:r.Value == 1|});
                unknown.Count(r => r.Value == 1);
            }
        }
        """);
}
