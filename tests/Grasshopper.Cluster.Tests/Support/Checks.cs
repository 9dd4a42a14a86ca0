namespace Grasshopper.Cluster.Tests.Support;

internal static class Checks
{
    /// <summary>A few hundred rows make many blocks and segments.</summary>
    public static RegionOptions Small { get; } = new() { InitialRegions = 4, Cube = Tunings.Small.Options() };

    public static int[] Ids(this IEnumerable<Sale> rows) => [.. rows.Select(row => row.Id).Order()];

    /// <summary>Both by listing the rows and by an aggregate, which takes another way.</summary>
    public static void Holds(this ClusterCube<Sale> cube, IEnumerable<Sale> expected)
    {
        Assert.That(cube.AsEnumerable().OrderBy(row => row.Id), Is.EqualTo(expected.OrderBy(row => row.Id)));
        Assert.That(cube.Sum(row => row.Price), Is.EqualTo(expected.Sum(row => row.Price)));
    }

    public static int Regions<T>(this ClusterCube<T> cube) => cube.Explain().RegionsTotal;

    public static string Name<T>(this ClusterCube<T> cube) => cube.Connection.Messenger.Cube;

    /// <summary>Ends a grain's activation, so that the next call reads what is on disk.</summary>
    public static Task Evict(this IAddressable grain) => grain.Cast<Orleans.Core.Internal.IGrainManagementExtension>().DeactivateOnIdle().AsTask();

    /// <summary>Another client of the same cube.</summary>
    public static Task<ClusterCube<T>> Reopen<T>(this ClusterCube<T> cube, TestSilos silos) => silos.Client.OpenCubeAsync<T>(cube.Name());

    public static async Task Until(Func<bool> condition)
    {
        using CancellationTokenSource patience = new(TimeSpan.FromMinutes(1));
        while (!condition())
        {
            await Task.Delay(10, patience.Token);
        }
    }
}
