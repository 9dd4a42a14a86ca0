using Grasshopper.Linq.Format;
using Grasshopper.Linq.Ordered;

namespace Grasshopper.Tests.Paper;

/// <summary>The waits here only keep a broken build from hanging.</summary>
[NonParallelizable]
public sealed class ParallelTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);
    private static readonly KeyCurve Curve = new(CubeLayout.Interleaved, ("A", 8), ("B", 8));

    private ListStore _list;
    private OrderedStore<int> _store;

    [SetUp]
    public void Fill()
    {
        _list = new(Enumerable.Range(0, 1 << 16).Select(key => (UInt128)key));
        _store = _list.On(Curve, 4) with { MaxDegreeOfParallelism = 2 };
    }

    [Test]
    public void A_long_search_uses_as_many_threads_as_it_may()
    {
        // The first two partitions meet at the barrier, which one thread could not do.
        using Barrier barrier = new(2);
        int started = 0;
        int count = _store.Search(
            Curve.All, () => Interlocked.Increment(ref started) > 2 || barrier.SignalAndWait(Patience) ? 0 : throw new TimeoutException(), (n, _, _) => n + 1, (a, b) => a + b);
        Assert.That(count, Is.EqualTo(1 << 16));
        Assert.That(_list.Threads.Distinct().Count(), Is.EqualTo(2));
    }

    [Test]
    public void A_short_search_stays_on_its_thread()
    {
        int count = _store.Search(Curve.All.Point("A", 7), () => { Thread.Sleep(20); return 0; }, (n, _, _) => n + 1, (a, b) => a + b);
        Assert.That(count, Is.EqualTo(256));
        Assert.That(_list.Threads, Has.Count.EqualTo(4).And.All.EqualTo(Environment.CurrentManagedThreadId));
    }

    [Test]
    public void A_failure_on_any_thread_reaches_the_caller_after_all_cursors_have_closed()
    {
        Assert.That(() => _store.Search(Curve.All, () => 0, (n, key, _) => key == 5000 ? throw new FormatException() : n, Math.Max), Throws.TypeOf<FormatException>());
        Assert.That(_list.OpenCursors, Is.Zero);
    }

    [Test]
    public void A_starved_pool_does_not_stall_a_search()
    {
        Assert.That(WhileStarved(() => ListStore.Find(_store, Curve.All).Count), Is.EqualTo(1 << 16));
        Assert.That(_list.Threads.Distinct().Count(), Is.EqualTo(1));
    }

    [Test]
    public void A_starved_pool_does_not_stall_a_query_of_a_cube()
    {
        Tuning tuning = new() { BlockRows = 16, ParallelRows = 1, TailRows = 16, MergesInBackground = false };
        using Cube<Row> cube = Cube.Create<Row>(new() { MaxDegreeOfParallelism = 4, Tuning = tuning });
        cube.AddRange(Enumerable.Range(0, 20_000).Select(i => new Row(i, i % 7)));
        Assert.That(WhileStarved(() => cube.Count(r => r.Value == 0)), Is.EqualTo(2858));
    }

    // Every thread that the pool may have is blocked. The work must have asked for help, or the test would prove nothing.
    private static int WhileStarved(Func<int> work)
    {
        ThreadPool.GetMaxThreads(out int most, out int ports);
        ThreadPool.GetMinThreads(out int least, out _);
        int limit = Math.Max(least, Environment.ProcessorCount);
        TaskCompletionSource release = new();
        Assert.That(ThreadPool.SetMaxThreads(limit, ports));
        try
        {
            for (int i = 0; i < limit + ThreadPool.ThreadCount; i++)
            {
                ThreadPool.UnsafeQueueUserWorkItem(_ => release.Task.Wait(2 * Patience), null);
            }

            Assert.That(SpinWait.SpinUntil(() => { ThreadPool.GetAvailableThreads(out int free, out _); return free <= 0; }, Patience));
            Thread.Sleep(50);
            long pending = ThreadPool.PendingWorkItemCount;
            Task<int> result = Task.Factory.StartNew(work, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            Assert.That(result.Wait(Patience), "The work waited for the pool.");
            Assert.That(ThreadPool.PendingWorkItemCount, Is.GreaterThan(pending));
            return result.Result;
        }
        finally
        {
            release.SetResult();
            ThreadPool.SetMaxThreads(most, ports);
        }
    }

    public sealed record Row([Dimension] int Id, int Value);
}
