[assembly: Parallelizable(ParallelScope.Fixtures)]

// The tests of lost silos mostly wait for Orleans to notice.
[assembly: LevelOfParallelism(4)]

namespace Grasshopper.Cluster.Tests;

/// <summary>The cluster of the tests that leave its silos alone.</summary>
[SetUpFixture]
public sealed class SharedCluster
{
    internal static TestSilos Silos { get; private set; }

    [OneTimeSetUp]
    public async Task Start()
    {
        // Tests block threads on purpose, as suspended silos and waiting queries.
        ThreadPool.SetMinThreads(32, 32);
        Silos = await TestSilos.Start(2);
    }

    [OneTimeTearDown]
    public async Task Stop() => await Silos.DisposeAsync();
}
