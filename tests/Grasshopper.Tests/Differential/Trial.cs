using System.Linq.Expressions;
using System.Reflection;
using Grasshopper.Linq.Format;

namespace Grasshopper.Tests.Differential;

/// <summary>How the cases of a run came out, to show that they were not all trivial.</summary>
internal sealed class Tally
{
    public int Cases { get; set; }

    public int Threw { get; set; }

    public int Empty { get; set; }

    public override string ToString() => $"{Cases} cases, of which {Threw} threw and {Empty} had an empty answer";
}

/// <summary>Everything that one seed stands for: a schema, rows, a cube in each store, and the queries run on them.</summary>
internal static class Trial
{
    public const int Trees = 25;

    /// <summary>A case is one tree with one set of captured values, run on both stores. Each tree gets <paramref name="bindings"/> sets.</summary>
    public static void Run(int seed, int bindings, Tally tally)
    {
        var random = new Random(seed);
        typeof(Trial).GetMethod(nameof(RunOn)).MakeGenericMethod(RandomSchema.Choose(random))
            .CreateDelegate<Action<Random, int, Tally>>()(random, bindings, tally);
    }

    public static void RunOn<T>(Random random, int bindings, Tally tally)
        where T : INumbered
    {
        Dictionary<PropertyInfo, ValuePool> columns = typeof(T).GetProperties().ToDictionary(member => member, member => ValuePool.For(member.PropertyType, random));
        T[] rows = MakeRows<T>(columns, random);
        using TestCube<T> memory = Load(Store.Memory, rows, random), durable = Load(Store.Faster, rows, random);
        (TestCube<T> Store, T[] Order)[] cubes = [(memory, [.. memory.Cube]), (durable, [.. durable.Cube])];
        foreach ((TestCube<T> store, T[] order) in cubes)
        {
            Assert.That(Bag(order.Cast<object>()), Is.EqualTo(Bag(rows.Cast<object>())), $"The rows of {typeof(T)} on {store}");
        }

        for (int tree = 0; tree < Trees; tree++)
        {
            var generator = new QueryGenerator(typeof(T), columns, new Random(random.Next()));
            bool partitions = tree % 6 == 0;
            RandomQuery query = partitions ? generator.NextFilter() : generator.Next();
            var oracle = new Oracle<T>(query);
            for (int binding = 0; binding < bindings; binding++)
            {
                generator.Terms.Rebind();
                Outcome actual = null;
                foreach ((TestCube<T> store, T[] order) in cubes)
                {
                    ScanStrategy strategy = random.Pick(ScanStrategy.Grasshopper, ScanStrategy.Grasshopper, ScanStrategy.Frog, ScanStrategy.Crawler);
                    IQueryable<T> source = store.Cube.WithStrategy(strategy);
                    actual = query.RunOn(source);
                    string fault = !oracle.Accepts(actual, order) ? $"LINQ gives {Shorten(oracle.Run(order))}\nCube gives {Shorten(actual)}\n{actual.Error}"
                        : partitions && !Partition(source, query, oracle, actual, order) ? "The filter and its negation do not partition the rows."
                        : null;
                    if (fault is not null)
                    {
                        throw new AssertionException($"{Syntax.Show(query.Tree)}\n{fault}\n{rows.Length} rows of {typeof(T)}\n{strategy} on {store}");
                    }
                }

                tally.Cases++;
                tally.Threw += actual.Error is null ? 0 : 1;
                tally.Empty += actual.Error is null && actual.Value is null or List<object> and [] ? 1 : 0;
            }
        }
    }

    private static bool Partition<T>(IQueryable<T> source, RandomQuery query, Oracle<T> oracle, Outcome matches, T[] rows)
        where T : INumbered
    {
        var others = Outcome.Of(() => source.Where(Syntax.Not((Expression<Func<T, bool>>)query.Filter)));
        return matches.Error is not null || others.Error is not null
            ? oracle.Run(rows).Error is not null
            : matches.Items.Concat(others.Items).Select(row => ((T)row).Id).Order().SequenceEqual(rows.Select(row => row.Id).Order());
    }

    private static string Shorten(Outcome outcome) => string.Concat(outcome.ToString().Take(600));

    private static string[] Bag(IEnumerable<object> rows) => [.. rows.Select(Text.Exact).Order(StringComparer.Ordinal)];

    private static T[] MakeRows<T>(Dictionary<PropertyInfo, ValuePool> columns, Random random)
    {
        ConstructorInfo constructor = typeof(T).GetConstructors()[0];
        T[] rows = [.. Enumerable.Range(0, random.OneIn(12) ? random.Next(3) : random.Pick(10, 40, 40, 90, 200)).Select(id => (T)constructor.Invoke(
            [.. constructor.GetParameters().Select(column => column.Name == "Id" ? id : columns[typeof(T).GetProperty(column.Name)].Stored(random))]))];
        return rows.Length > 0 && random.OneIn(5) ? random.GetItems(rows, rows.Length) : rows;
    }

    // Writes the rows in batches. Some rows are deleted and written again.
    private static TestCube<T> Load<T>(Store kind, T[] rows, Random random)
        where T : INumbered
    {
        var store = new TestCube<T>(kind, new CubeOptions
        {
            MaxDegreeOfParallelism = random.Pick(1, 2, 3),
            Layout = RandomLayout.Choose(typeof(T), random),
            Tuning = new Tuning
            {
                BlockRows = random.Pick(2, 3, 8, 8, 17, 70, Tuning.MaxBlockRows),
                DictionaryValues = random.Pick(1, 4, 1 << 16),
                TailRows = random.Pick(1, 8, 8, 50),
                SegmentRows = random.Pick(64, 1 << 24, 1 << 24),
                ParallelRows = random.Pick(4, 1 << 19, 1 << 19),
                VectorBits = random.Pick<int?>(null, 512, 256, 128, 0),
                MergesInBackground = false,
            },
        });
        foreach (T[] batch in rows.OrderBy(row => row.Id).Chunk(1 + random.Next(rows.Length / 4, rows.Length + 1)))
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
