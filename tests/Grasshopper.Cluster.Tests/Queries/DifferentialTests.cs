using Grasshopper.Tests.Differential;

namespace Grasshopper.Cluster.Tests.Queries;

/// <summary>The random schemas, rows and queries of the core's test, on regions that split as they are loaded.</summary>
public sealed class DifferentialTests : ISubjects
{
    [Test]
    public void Random_queries_agree_with_linq_to_objects() => Trial.RunAll(this, cases: 1500, bindings: 4);

    void ISubjects.With<T>(T[] rows, Random random, Action<(IQueryable<T> Cube, string Name)[]> use)
    {
        RegionOptions options = new() { InitialRegions = random.Pick(1, 3), MaxRows = Math.Max(2, rows.Length / random.Pick(1, 3, 6)), Cube = RandomCube.Options<T>(random) };
        ClusterCube<T> cube = Task.Run(async () =>
        {
            ClusterCube<T> writer = await Silos.Create<T>(options, new() { BatchRows = random.Pick(7, 1000) });

            // This client learns of the splits only from the regions' refusals.
            ClusterCube<T> reader = await writer.Reopen(Silos);
            foreach (T[] batch in RandomCube.Batches(rows, random))
            {
                await writer.AddRangeAsync(batch);
                int from = random.Next(rows.Length), to = from + random.Next(20);
                T[] doomed = [.. writer.AsEnumerable().Where(row => row.Id >= from && row.Id < to)];
                Assert.That(await writer.ReplaceAsync(row => row.Id >= from && row.Id < to, doomed), Is.EqualTo(doomed.Length));
            }

            await (random.OneIn(5) ? writer.CompactAsync() : Task.CompletedTask);
            return reader;
        }).GetAwaiter().GetResult();
        use([(cube, $"a cluster, {options}, {options.Cube.Tuning}")]);
    }
}
