using System.Linq.Expressions;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Storage;

namespace Grasshopper.Tests.Queries;

/// <summary>An answer, with its order, must not depend on how the pages were shared among threads.</summary>
public sealed class ForkTests
{
    [Test]
    public void Merged_forks_give_the_answer_of_one_thread()
    {
        Same(q => q.Count(r => r.Quantity > 2));
        Same(q => q.Where(r => r.Online).Average(r => r.Price));
        Same(q => q.Sum(r => r.Points));
        Same(q => q.Where(r => r.Quantity == 3).Max(r => r.Price));
        Same(q => q.Where(r => r.Quantity == 3).Min(r => r.Points));
        Same(q => q.Select(r => r.Id).Distinct());
        Same(q => q.GroupBy(r => r.City).Select(g => new { g.Key, Rows = g.Count(), Total = g.Sum(r => r.Price), Last = g.Max(r => r.Day), Points = g.Average(r => r.Points) }));
        Same(q => q.Where(r => r.Quantity < 5).GroupBy(r => r.Price).Select(g => new { g.Key, Total = g.Sum(r => r.Quantity) }));
        Same(q => q.GroupBy(r => new { r.Rating, r.Product }).Select(g => new { g.Key, Rows = g.Count() }));
        Same(q => q.OrderByDescending(r => r.Quantity).Take(25));
        Same(q => q.OrderBy(r => r.Rating).ThenByDescending(r => r.Day).Skip(5).Take(400).Select(r => r.Id));
    }

    [Test]
    public void What_a_helper_throws_is_thrown_by_the_scan()
    {
        using Cube<Sale> cube = Cube.Create<Sale>(Tunings.Offsets.Options() with { MaxDegreeOfParallelism = 2 });
        cube.AddRange(Sale.Generate(5000));
        using Snapshot snapshot = cube.Engine.Acquire();
        using ManualResetEventSlim hasFailed = new();
        Assert.That(
            () => Scanner.Run(snapshot.Segments, new(cube.Engine.Resources.Scans, [], default), new FailingSink(hasFailed, isFork: false)),
            Throws.TypeOf<IOException>().With.Message.EqualTo("In the helper"));
    }

    private static void Same<TResult>(Expression<Func<IQueryable<Sale>, TResult>> query)
    {
        Func<IQueryable<Sale>, TResult> run = query.Compile();
        foreach (Cube<Sale> cube in Sales.Cubes)
        {
            ForkingCube<Sale> forking = new(cube);
            Assert.That(Outcome.Of(() => run(forking)).ToString(), Is.EqualTo(Outcome.Of(() => run(cube.ToArray().AsQueryable())).ToString()), query.ToString());
            Assert.That(forking.Merges, Is.EqualTo(2), query.ToString());
        }
    }

    // The leader does enough work to call for help, and then waits until the helper has failed.
    private sealed class FailingSink(ManualResetEventSlim hasFailed, bool isFork) : Sink
    {
        private int _pages;

        public override bool CanFork => true;

        public override Sink Fork() => new FailingSink(hasFailed, isFork: true);

        public override void Add(Selection selection)
        {
            if (isFork)
            {
                hasFailed.Set();
                throw new IOException("In the helper");
            }

            for (RowReader rows = selection.Rows(); rows.Next();)
            {
                rows.Load(selection.Request.Context.Columns);
            }

            Assert.That(++_pages <= 2 || hasFailed.Wait(TimeSpan.FromMinutes(1)));
        }
    }
}
