namespace Grasshopper.Tests.Differential;

/// <summary>Random schemas, rows and queries on both stores, against LINQ to Objects.</summary>
public sealed class DifferentialTests : ISubjects
{
    [Test]
    public void Random_queries_agree_with_linq_to_objects() => Trial.RunAll(this, cases: 3000, bindings: 8);

    void ISubjects.With<T>(T[] rows, Random random, Action<(IQueryable<T> Cube, string Name)[]> use)
    {
        using TestCube<T> memory = Load(Store.Memory, rows, random), durable = Load(Store.Faster, rows, random);
        use([(memory.Cube, memory.ToString()), (durable.Cube, durable.ToString()), (new ForkingCube<T>(memory.Cube), $"forks of {memory}")]);
    }

    // Writes the rows in batches. Some rows are deleted and written again.
    private static TestCube<T> Load<T>(Store kind, T[] rows, Random random)
        where T : INumbered
    {
        var store = new TestCube<T>(kind, RandomCube.Options<T>(random));
        foreach (T[] batch in RandomCube.Batches(rows, random))
        {
            store.Cube.AddRange(batch);
            if (random.OneIn(2))
            {
                int from = random.Next(rows.Length), step = random.Pick(1, 3, 20);
                T[] doomed = [.. store.Cube.AsEnumerable().Where(row => row.Id >= from && row.Id % step == 0)];
                Assert.That(store.Cube.Replace(row => row.Id >= from && row.Id % step == 0, doomed), Is.EqualTo(doomed.Length));
            }
        }

        if (random.OneIn(5))
        {
            store.Cube.Compact();
        }

        store.Reopen();
        return store;
    }
}
