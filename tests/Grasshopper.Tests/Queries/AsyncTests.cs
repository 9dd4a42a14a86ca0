using Microsoft.EntityFrameworkCore;

namespace Grasshopper.Tests.Queries;

/// <summary>This file imports EF Core's extensions beside ours and .NET's async LINQ, so that an ambiguous call fails the build.</summary>
public sealed class AsyncTests
{
    private static IEnumerable<Func<IQueryable<Sale>, Func<int, int, bool>, CancellationToken, Task>> Scans() =>
    [
        (cube, test, token) => cube.ExecuteAsync(q => q.Count(r => test(r.Id, r.Product)), token),
        (cube, test, token) => cube.ExecuteAsync(q => q.Any(r => test(r.Id, r.Product)), token),
        (cube, test, token) => cube.ExecuteAsync(q => q.Sum(r => test(r.Id, r.Product) ? 1 : 0), token),
        (cube, test, token) => cube.ExecuteAsync(q => q.GroupBy(r => test(r.Id, r.Product)).Select(g => g.Count()).ToList(), token),
        (cube, test, token) => cube.ExecuteAsync(q => q.OrderBy(r => test(r.Id, r.Product)).Take(3).ToList(), token),
        (cube, test, token) => cube.ExecuteAsync(q => q.SkipWhile(r => !test(r.Id, r.Product)).ToArray(), token),
        (cube, test, token) => cube.Where(r => test(r.Id, r.Product)).StreamAsync(token).ToListAsync(CancellationToken.None).AsTask(),
        (cube, test, token) => cube.Where(r => test(r.Id, r.Product)).StreamAsync(CancellationToken.None).ToListAsync(token).AsTask(),
    ];

    [Test]
    public async Task Async_answers_are_the_same()
    {
        Sale[] expected = [.. Sales.Rows.Where(r => r.Product < 30)];
        foreach (IQueryable<Sale> query in Sales.Cubes.Select(cube => cube.Where(r => r.Product < 30)))
        {
            Assert.That(await query.ExecuteAsync(q => q.Sum(r => r.Price)), Is.EqualTo(expected.Sum(r => r.Price)));
            Assert.That(await query.ExecuteAsync(q => q.OrderBy(r => r.Id).ToList()), Is.EqualTo(expected));
            Assert.That(await query.ExecuteAsync(q => q.ToDictionary(r => r.Id).Count + q.Count()), Is.EqualTo(2 * expected.Length));
            Assert.That(await query.StreamAsync().OrderBy(r => r.Id).ToListAsync(), Is.EqualTo(expected));
            Assert.That(await query.GroupBy(r => r.City).Select(g => g.Count()).StreamAsync().SumAsync(), Is.EqualTo(expected.Length));
        }
    }

    [Test]
    public void An_ending_runs_with_the_plan_that_it_has_on_its_own()
    {
        // Only a collection that is read as a set of values lets a measure skip blocks.
        long?[] none = [-1];
        Sales.Check(q => q.Count(r => none.Contains(r.Points))).Scans(0);
        Sales.Check(q => q.Count(r => r.Quantity.CompareTo(10) > 0)).Scans(0);
    }

    [Test]
    public void Cancellation_stops_a_sort()
    {
        using var source = new CancellationTokenSource();
        Func<int, Cancelling> key = id => new Cancelling(source);
        Task task = Sales.Cubes.First().ExecuteAsync(q => q.OrderBy(r => key(r.Id)).ToList(), source.Token);
        Assert.That(() => task.Wait(), Throws.InnerException.InstanceOf<OperationCanceledException>());
        Assert.That(Cancelling.Comparisons, Is.EqualTo(1));
    }

    [Test]
    public async Task A_failure_surfaces_from_the_task_with_its_own_type()
    {
        Task<int> task = Sales.Cubes.First().ExecuteAsync(q => q.Sum(r => 1 / r.Quantity));
        await Assert.ThatAsync(() => task, Throws.TypeOf<DivideByZeroException>());
        await Assert.ThatAsync(() => Sales.Cubes.First().Select(r => 1 / r.Quantity).StreamAsync().CountAsync().AsTask(), Throws.TypeOf<DivideByZeroException>());
    }

    [TestCaseSource(nameof(Scans))]
    public async Task Cancellation_stops_a_running_scan(Func<IQueryable<Sale>, Func<int, int, bool>, CancellationToken, Task> scan)
    {
        foreach (Cube<Sale> cube in Sales.Cubes)
        {
            using var source = new CancellationTokenSource();
            int calls = 0;
            bool CancelAtTheTenthRow(int id, int product)
            {
                if (Interlocked.Increment(ref calls) == 10)
                {
                    source.Cancel();
                }

                return false;
            }

            await Assert.ThatAsync(() => scan(cube, CancelAtTheTenthRow, source.Token), Throws.InstanceOf<OperationCanceledException>());
            Assert.That(calls, Is.InRange(10, 100));

            calls = 0;
            await Assert.ThatAsync(() => scan(cube, CancelAtTheTenthRow, source.Token), Throws.InstanceOf<OperationCanceledException>());
            Assert.That(calls, Is.Zero);
        }
    }

    [Test]
    public async Task A_stream_reads_the_rows_as_they_were_when_it_began()
    {
        await using Cube<Sale> cube = Cube.Create<Sale>(Tunings.Small.Options());
        await cube.AddRangeAsync(Sales.Rows);
        int seen = 0;
        await foreach (Sale sale in cube.StreamAsync())
        {
            if (seen++ == 0)
            {
                await cube.DeleteAsync(r => r.Product >= 0);
                await cube.CompactAsync();
            }
        }

        Assert.That((seen, cube.Count()), Is.EqualTo((Sales.Rows.Length, 0)));
    }

    [Test]
    public async Task Ef_core_operators_stay_callable_and_refuse_a_cube() =>
        await Assert.ThatAsync(() => Sales.Cubes.First().Where(r => r.Online).CountAsync(), Throws.InvalidOperationException);

    private sealed class Cancelling(CancellationTokenSource source) : IComparable<Cancelling>
    {
        public static int Comparisons { get; private set; }

        public int CompareTo(Cancelling other)
        {
            Comparisons++;
            source.Cancel();
            return 0;
        }
    }
}
