using System.Linq.Expressions;
using System.Reflection;

namespace Grasshopper.Tests.Differential;

/// <summary>How the cases of a run came out, to show that they were not all trivial.</summary>
internal sealed class Tally
{
    public int Cases { get; set; }

    public int Threw { get; set; }

    public int Empty { get; set; }

    public override string ToString() => $"{Cases} cases, of which {Threw} threw and {Empty} had an empty answer";
}

/// <summary>Everything that one seed stands for: a schema, rows, the cubes that hold them, and the queries run on them.</summary>
internal static class Trial
{
    private const int Trees = 25;

    /// <summary>
    /// GRASSHOPPER_CASES sets the number of cases, GRASSHOPPER_SEED the first seed, and GRASSHOPPER_BINDINGS the cases for each
    /// tree. Compiling a tree costs far more than running it.
    /// </summary>
    public static void RunAll(ISubjects subjects, int cases, int bindings)
    {
        int first = Setting("GRASSHOPPER_SEED", 0);
        bindings = Setting("GRASSHOPPER_BINDINGS", bindings);
        int seeds = (int)Math.Ceiling((double)Setting("GRASSHOPPER_CASES", cases) / (Trees * bindings));
        var tally = new Tally();
        List<string> failures = [];
        for (int seed = first; seed < first + seeds && failures.Count < 10; seed++)
        {
            try
            {
                var random = new Random(seed);
                typeof(Trial).GetMethod(nameof(RunOn)).MakeGenericMethod(RandomSchema.Choose(random))
                    .CreateDelegate<Action<ISubjects, Random, int, Tally>>()(subjects, random, bindings, tally);
            }
            catch (Exception error)
            {
                failures.Add($"GRASSHOPPER_SEED={seed} GRASSHOPPER_BINDINGS={bindings} GRASSHOPPER_CASES=1\n{(error is AssertionException ? error.Message : error)}");
            }
        }

        TestContext.Out.WriteLine($"Seeds {first} to {first + seeds - 1}: {tally}.");
        Assert.That(failures.Count, Is.Zero, string.Join("\n\n", failures));
        Assert.That(seeds < 10 || tally.Threw + tally.Empty < tally.Cases / 2, $"Too many cases were trivial: {tally}.");
    }

    /// <summary>A case is one tree with one set of captured values, run on every cube. Each tree gets <paramref name="bindings"/> sets.</summary>
    public static void RunOn<T>(ISubjects subjects, Random random, int bindings, Tally tally)
        where T : INumbered
    {
        Dictionary<PropertyInfo, ValuePool> columns = typeof(T).GetProperties().ToDictionary(member => member, member => ValuePool.For(member.PropertyType, random));
        T[] rows = MakeRows<T>(columns, random);
        subjects.With(rows, random, cubes => Ask([.. cubes.Select(cube => (cube.Cube, cube.Name, cube.Cube.ToArray()))], rows, columns, random, bindings, tally));
    }

    public static int Setting(string name, int otherwise) => Environment.GetEnvironmentVariable(name) is { } text ? int.Parse(text) : otherwise;

    private static void Ask<T>((IQueryable<T> Cube, string Name, T[] Order)[] cubes, T[] rows, Dictionary<PropertyInfo, ValuePool> columns, Random random, int bindings, Tally tally)
        where T : INumbered
    {
        foreach ((_, string store, T[] order) in cubes)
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
                foreach ((IQueryable<T> cube, string store, T[] order) in cubes)
                {
                    ScanStrategy strategy = random.Pick(ScanStrategy.Grasshopper, ScanStrategy.Grasshopper, ScanStrategy.Frog, ScanStrategy.Crawler);
                    IQueryable<T> source = cube.WithStrategy(strategy);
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
}
