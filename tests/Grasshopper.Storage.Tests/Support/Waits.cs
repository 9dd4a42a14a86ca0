namespace Grasshopper.Storage.Tests.Support;

/// <summary>Waits that turn a hang into a failure. None of them measures speed.</summary>
internal static class Waits
{
    public static readonly TimeSpan Limit = TimeSpan.FromMinutes(1);

    public static void Until(Func<bool> condition, string what) => Assert.That(SpinWait.SpinUntil(condition, Limit), $"Gave up waiting until {what}.");

    public static Task Start(Action action) => Task.Factory.StartNew(action, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    public static void Finish(this Task task) => task.WaitAsync(Limit).GetAwaiter().GetResult();

    public static void InParallel(int threads, Action<int> action) => Task.WhenAll(Enumerable.Range(0, threads).Select(i => Start(() => action(i)))).Finish();
}
