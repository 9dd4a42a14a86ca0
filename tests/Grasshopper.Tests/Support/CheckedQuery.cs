using System.Linq.Expressions;

namespace Grasshopper.Tests.Support;

/// <summary>Assertions on the plan and the profile of a query whose answer has been checked.</summary>
internal sealed class CheckedQuery<T, TResult>(IEnumerable<Cube<T>> cubes, Expression<Func<IQueryable<T>, TResult>> query, Outcome expected)
{
    /// <summary>The whole filter is made of restrictions, and the scan passes over rows.</summary>
    public CheckedQuery<T, TResult> Hops() => CanHop().Plan(plan => plan.RowChecks.Count + plan.ColumnFilters.Count == 0).Scans(0.9);

    public CheckedQuery<T, TResult> CanHop() => Plan(plan => plan.CanHop && plan.Restrictions.Count > 0);

    public CheckedQuery<T, TResult> CannotHop() => Plan(plan => !plan.CanHop);

    public CheckedQuery<T, TResult> IsVectorized() => Plan(plan => plan.ColumnFilters.Count > 0 && plan.RowChecks.Count == 0);

    public CheckedQuery<T, TResult> ChecksRows() => Plan(plan => plan.RowChecks.Count > 0);

    public CheckedQuery<T, TResult> PushesDown(string operation) => Plan(plan => plan.Operation.StartsWith(operation, StringComparison.Ordinal));

    public CheckedQuery<T, TResult> Leaves(params string[] operators) => Plan(plan => plan.Remainder.SequenceEqual(operators));

    public CheckedQuery<T, TResult> Reads(params string[] columns) => Plan(plan => plan.Columns.Order().SequenceEqual(columns.Order()));

    /// <summary>The scan reads at most this share of the rows, in both stores under the first tuning.</summary>
    public CheckedQuery<T, TResult> Scans(double share)
    {
        foreach (ScanProfile profile in cubes.Take(2).Select(cube => cube.Profile(query)))
        {
            Assert.That(profile.RowsScanned, Is.LessThanOrEqualTo(share * profile.RowsTotal), () => $"Rows scanned by {Syntax.Show(query)}");
        }

        return this;
    }

    /// <summary>Guards against a test in which both sides merely throw the same exception, or merely do not.</summary>
    public void Throws<TException>() => Assert.That(expected.Error, Is.TypeOf<TException>());

    public CheckedQuery<T, TResult> Succeeds()
    {
        Assert.That(expected.Error, Is.Null, () => Syntax.Show(query));
        return this;
    }

    private CheckedQuery<T, TResult> Plan(Func<QueryPlan, bool> holds)
    {
        foreach (QueryPlan plan in cubes.Select(cube => cube.Explain(query)))
        {
            Assert.That(holds(plan), () => $"{Syntax.Show(query)} has the plan\n{plan}");
        }

        return this;
    }
}
