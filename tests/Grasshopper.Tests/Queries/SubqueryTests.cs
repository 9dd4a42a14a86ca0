namespace Grasshopper.Tests.Queries;

public sealed class SubqueryTests
{
    [Test]
    public void A_subquery_in_a_filter_sees_the_state_of_the_query_around_it()
    {
        using Cube<Sale> cube = Cube.Create<Sale>();
        cube.AddRange(Sale.Generate(100));

        // The write comes after the query has begun, and before its subquery runs.
        Func<int> writeMeanwhile = () => (int)cube.Delete(r => r.Id < 50) * 0;
        Assert.That(cube.Count(r => r.Quantity >= writeMeanwhile() && r.Id < cube.Count()), Is.EqualTo(100));
        Assert.That(cube.Count(), Is.EqualTo(50));
    }

    [Test]
    public void Cancelling_a_query_stops_its_subquery()
    {
        using Cube<Sale> cube = Cube.Create<Sale>();
        cube.AddRange(Sale.Generate(100));
        using CancellationTokenSource stop = new();
        int calls = 0;
        Func<Sale, bool> cancel = _ =>
        {
            calls++;
            stop.Cancel();
            return true;
        };
        Assert.That(() => cube.Where(r => r.Id < cube.Count(s => cancel(s))).ExecuteAsync(q => q.Count(), stop.Token), Throws.InstanceOf<OperationCanceledException>());
        Assert.That(calls, Is.EqualTo(1));
    }
}
