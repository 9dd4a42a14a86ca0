namespace Grasshopper.Analyzers.Tests.Rules;

/// <summary>A query is judged as a whole, and only where all of it can be seen.</summary>
public class WholeQueryTests
{
    [TestCase("var q = cube.Where(r => r.Paid); q = q.Where(r => {|2:r.Gift|}); q.Count();")]
    [TestCase("var q = cube.Where(r => {|2:r.Gift|}); q = q.Where(r => r.Paid); q.Count();")]
    [TestCase("var q = cube.Where(r => {|2:r.Gift|}); q.Count(r => r.Paid);")]
    [TestCase("IQueryable<Sale> q = cube; q = q.Where(r => {|2:r.Gift|}); q = q.Where(r => r.Paid); q.Count();")]
    [TestCase("IQueryable<Sale> q; (q = cube.Where(r => r.Paid)).Count(r => {|2:r.Gift|});")]
    [TestCase("var q = cube.Where(r => {|1:r.Gift|}); q = q.Where(r => r.Units > 1); q.Count();")]
    [TestCase("var q = cube.Where(r => {|1:r.Gift|});")]
    [TestCase("var q = cube.Where(r => {|1:r.Gift|}); q = q.Take(5); q = q.Where(r => r.Paid); q.Count();")]
    [TestCase("var q = cube.Where(r => r.Paid); q.Count(); q = cube; q.Count(r => {|1:r.Gift|});")]
    [TestCase("var q = cube.AsQueryable(); q.Count(r => r.Paid); q.Count(r => {|1:r.Gift|});")]
    [TestCase("IQueryable<Sale> q = null; if (flag) { q = cube; } q.Count(r => {|1:r.Gift|});")]
    [TestCase("IQueryable<Sale> q = cube; if (flag) { q = q.Where(r => {|1:r.Gift|}); } q.Count();")]
    [TestCase("IQueryable<Sale> q = cube; foreach (int n in numbers) { q = q.Where(r => {|1:r.Units != n|}); } q.Count();")]
    [TestCase("var q = flag ? cube.OrderBy(r => r.Day) : cube.AsQueryable(); q.Count(r => {|1:r.Gift|});")]
    [TestCase("var q = cube.Select(r => new { Town = r.City, r.Gift }); q.Count(x => x.Town == city); q.Count(x => {|1:x.Gift|});")]
    [TestCase("Expression<Func<Sale, bool>> p = r => {|1:r.Gift|}; cube.Count(p); cube.Delete(p);")]
    [TestCase("Expression<Func<Sale, bool>> p = r => r.Paid; cube.Where(p).Count(r => {|2:r.Gift|});")]
    [TestCase("cube.Where(r => {|2:r.Gift|}).AsEnumerable().AsQueryable().Count(r => r.Paid);")]
    [TestCase("await cube.Where(r => {|2:r.Gift|}).ExecuteAsync(q => q.Count(r => r.Paid));")]
    public Task A_query_is_followed_through_locals(string body) => Expect.InBody(body);

    [TestCase("var q = cube.Where(r => r.Gift); if (flag) { q = q.Where(r => r.Paid); } q.Count();")]
    [TestCase("IQueryable<Sale> q = cube; if (flag) { q = q.Where(r => r.Paid); } q.Count(r => r.Gift);")]
    [TestCase("var q = cube.Where(r => r.Gift); q.Count(); q.Count(r => r.Paid);")]
    [TestCase("IQueryable<Sale> q = cube; while (flag) { q.Count(r => r.Gift); q = q.Where(r => r.Paid); }")]
    [TestCase("IQueryable<Sale> q = cube; for (; flag; q = q.Where(r => r.Paid)) { q.Count(r => r.Gift); }")]
    [TestCase("IQueryable<Sale> q = cube; again: q.Count(r => r.Gift); q = q.Where(r => r.Paid); if (flag) { goto again; }")]
    [TestCase("IQueryable<Sale> q = cube; try { q = q.Where(r => r.Paid); } finally { q.Count(r => r.Gift); }")]
    [TestCase("IQueryable<Sale> q = cube; Narrow(); q.Count(r => r.Gift); void Narrow() => q = q.Where(r => r.Paid);")]
    [TestCase("IQueryable<Sale> q = cube; Func<int> count = () => q.Count(r => r.Gift); q = q.Where(r => r.Paid); count();")]
    [TestCase("IQueryable<Sale> q; Action narrow = () => q = cube.Where(r => r.Paid); q = cube; narrow(); q.Count(r => r.Gift);")]
    [TestCase("(year switch { 1 => cube, 2 => throw null, _ => cube.Where(r => r.Paid) }).Count(r => r.Gift);")]
    [TestCase("Expression<Func<Sale, bool>> p = r => r.Gift; cube.Count(p); cube.Where(p).Count(r => r.Paid);")]
    public Task A_query_that_may_hop_is_left_alone(string body) => Expect.InBody(body);

    [TestCase("int A(IQueryable<Sale> q) => q.Count(r => r.Gift);")]
    [TestCase("IQueryable<Sale> kept; int A() { kept = cube; return kept.Count(r => r.Gift); }")]
    [TestCase("IQueryable<Sale> kept; void A() { kept = cube.Where(r => r.Gift); }")]
    [TestCase("IQueryable<Sale> A() => cube.Where(r => r.Gift);")]
    [TestCase("object A() => cube.Where(r => r.Gift);")]
    [TestCase("void A() { var q = cube.Where(r => r.Gift); q.Count(); B(q); } void B(IQueryable<Sale> q) { }")]
    [TestCase("void A() { IQueryable<Sale> q = cube; B(ref q); q.Count(r => r.Gift); } void B(ref IQueryable<Sale> q) { }")]
    [TestCase("void A() { IQueryable<Sale> q = cube; if (flag) { q = B(q); } q.Count(r => r.Gift); } IQueryable<Sale> B(IQueryable<Sale> q) => q;")]
    [TestCase("void A(IQueryable<Sale> other) { IQueryable<Sale> q = cube; (q, flag) = (other, true); q.Count(r => r.Gift); }")]
    [TestCase("void A(IQueryable<Sale> other) { IQueryable<Sale> q = cube; ref var alias = ref q; alias = other; q.Count(r => r.Gift); }")]
    [TestCase("void A(IQueryable<Sale> other) { (other ?? cube).Count(r => r.Gift); }")]
    [TestCase("void A(IQueryable<Sale> other) { other ??= cube; other.Count(r => r.Gift); }")]
    [TestCase("void A(Expression<Func<Sale, bool>> p) { cube.Where(p).Count(r => r.Gift); cube.Where(r => r.Gift).Count(p); }")]
    [TestCase("void A(Expression<Func<Sale, Dto>> s) { cube.Where(r => r.Gift).Select(s).Count(d => d.Total > 1); }")]
    [TestCase("void A(Expression<Func<IQueryable<Sale>, int>> end) { cube.Where(r => r.Gift).Explain(end); }")]
    [TestCase("void A() { IQueryable<Sale> q; B(q = cube.Where(r => r.Gift)); q.Count(); } void B(IQueryable<Sale> q) { }")]
    [TestCase("void A() { dynamic q = cube.Where(r => r.Gift); }")]
    public Task A_query_that_is_partly_out_of_sight_is_left_alone(string members) => Expect.InMembers(members);

    [TestCase("IEnumerable<Sale> A() => cube.Where(r => {|1:r.Gift|});")]
    [TestCase("IQueryable<Sale> A() => cube.Where(r => {|1:r.Gift|}).Take(5);")]
    [TestCase("IQueryable<Sale> A() => cube.Where(r => r.Paid && {|2:r.Gift|});")]
    public Task A_query_that_no_caller_can_change_is_judged(string members) => Expect.InMembers(members);

    [Test]
    public Task Many_optional_filters_are_judged_without_trying_each_combination() => Expect.InBody(
        "var q = cube.Where(r => {|1:r.Gift|});"
        + string.Concat(Enumerable.Range(0, 60).Select(i => $"if (year == {i}) {{ q = q.Where(r => r.Units != {i}); }}"))
        + "q.Count();");

    [Test]
    public Task Selects_without_end_are_given_up() => Expect.InBody(
        "var q = cube.Select(r => r.Units); while (flag) {"
        + string.Concat(Enumerable.Range(0, 30).Select(i => $"if (year == {i}) {{ q = q.Select(n => n + {i}); }}"))
        + "} q.Count(n => n > 1);");

    [Test]
    public Task A_very_long_predicate_does_not_exhaust_the_stack() => Expect.InBody(
        "cube.Count(r => {|1:" + string.Concat(Enumerable.Range(0, 3000).Select(i => $"r.Product == {i} || ")) + "r.Gift|});");
}
