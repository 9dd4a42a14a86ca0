using System.Linq.Expressions;

namespace Grasshopper.Tests.Differential;

/// <summary>The oracle allows the four documented differences from LINQ to Objects, and nothing near them.</summary>
public sealed class OracleTests
{
    private static readonly Row[] Rows = [new(0, int.MaxValue, 0.1, 3m), new(1, 1, 0.2, 3.00m), new(2, -2, 0.3, 4.5m)];

    [Test]
    public void Order_settles_only_ties()
    {
        Assert.That(Accepted(q => q.Min(r => r.Money), 3m, 3.00m, 3.0m, 4.5m), Is.EqualTo("3, 3.00"));
        Assert.That(Accepted(q => q.OrderBy(r => r.Money).First().Id, 0, 1, 2), Is.EqualTo("0, 1"));
        Assert.That(Accepted(q => q.Select(r => r.Id), Items(0, 1, 2), Items(0, 1), Items(0, 1, 1)), Is.EqualTo("[0, 1, 2]"));
    }

    [Test]
    public void Only_floating_point_sums_may_round()
    {
        Assert.That(Accepted(q => q.Sum(r => r.Real), 0.6, 0.6000000000000001, 0.60000000000001, 0.6f, double.NaN), Is.EqualTo("0.6, 0.6000000000000001"));
        Assert.That(Accepted(q => q.Sum(r => r.Money), 10.50m, 10.5m, 10.51m), Is.EqualTo("10.50"));
    }

    [Test]
    public void A_sum_must_overflow_only_if_its_total_does()
    {
        Assert.That(Accepted(q => q.OrderBy(r => r.Id).Sum(r => r.Number), int.MaxValue - 1, int.MaxValue), Is.EqualTo("2147483646"));
        Assert.That(Accepted(q => q.Sum(r => r.Id), 3, new OverflowException()), Is.EqualTo("3"));
        Assert.That(Accepted(q => q.Sum(r => Math.Abs(r.Number)), int.MinValue + 2, new OverflowException()), Is.EqualTo("OverflowException"));
    }

    [Test]
    public void Only_a_row_that_another_term_rules_out_may_keep_its_exception()
    {
        var error = new DivideByZeroException();
        Assert.That(Accepted(q => q.Count(r => 2 / r.Id > 0 && r.Number < 5), 2, 3, error), Is.EqualTo("2, DivideByZeroException"));
        Assert.That(Accepted(q => q.Count(r => 2 / r.Id > 0 && r.Number > -5), 2, error, new OverflowException()), Is.EqualTo("DivideByZeroException"));
        Assert.That(Accepted(q => q.Count(r => r.Number < 5 && 2 / r.Id > 0), 2, error), Is.EqualTo("2"));
    }

    private static List<object> Items(params object[] items) => [.. items];

    private static string Accepted<TResult>(Expression<Func<IQueryable<Row>, TResult>> query, params object[] answers)
    {
        Expression<Func<Row, bool>> filter = query.Body is MethodCallExpression { Arguments: [_, UnaryExpression { Operand: Expression<Func<Row, bool>> test }] } ? test : r => true;
        var oracle = new Oracle<Row>(new RandomQuery(query.Parameters[0], query.Body, filter, null, null));
        return string.Join(", ", answers.Select(answer => answer is Exception error ? new Outcome(null, error) : new Outcome(answer, null)).Where(outcome => oracle.Accepts(outcome, Rows)));
    }

    private sealed record Row(int Id, int Number, double Real, decimal Money);
}
