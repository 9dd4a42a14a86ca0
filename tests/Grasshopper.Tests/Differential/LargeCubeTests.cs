using System.Linq.Expressions;
using Grasshopper.Linq.Format;
using Grasshopper.Storage.Faster;

namespace Grasshopper.Tests.Differential;

/// <summary>Full blocks, real threads and codes of every width, at each vector width, against LINQ to Objects.</summary>
public sealed class LargeCubeTests
{
    // A query runs with its columns shuffled. None returns a whole row.
    private static readonly (Expression<Func<IQueryable<WideRow>, object>> Query, bool IsOrdered)[] Queries =
    [
        (q => q.Count(), true),
        (q => q.Sum(r => (decimal?)r.A), true),
        (q => q.Min(r => r.A), true),
        (q => q.Max(r => r.A), true),
        (q => q.GroupBy(r => r.A).Select(g => new { g.Key, Rows = g.Count(), Sum = g.Sum(r => (decimal?)r.B) }), false),
        (q => q.GroupBy(r => r.A).Select(g => new { g.Key, Mean = g.Average(r => (decimal?)r.B), Least = g.Min(r => r.C), Most = g.Max(r => r.A) }), false),
        (q => q.GroupBy(r => new { r.A, r.B }).Select(g => new { g.Key, Rows = g.Count(), Sum = g.Sum(r => (decimal?)r.C) }), false),
        (q => q.OrderBy(r => r.A).Take(10).Select(r => r.A), true),
        (q => q.OrderByDescending(r => r.A).ThenBy(r => r.Id).Take(100).Select(r => new { r.Id, r.B }), true),
        (q => q.OrderBy(r => r.A).ThenByDescending(r => r.Id).Skip(2500).Take(500).Select(r => new { r.Id, r.B }), true),
    ];

    [Test]
    public void Large_cubes_agree_with_linq_to_objects()
    {
        int first = Trial.Setting("GRASSHOPPER_SEED", 0), cubes = Trial.Setting("GRASSHOPPER_CUBES", 1);
        for (int seed = first; seed < first + cubes; seed++)
        {
            DirectoryInfo directory = Directory.CreateTempSubdirectory("grasshopper-");
            try
            {
                Check(new Random(seed), seed % 4 == 3 ? 400_000 : 110_000, directory.FullName);
            }
            catch (Exception)
            {
                TestContext.Out.WriteLine($"GRASSHOPPER_SEED={seed}");
                throw;
            }
            finally
            {
                directory.Delete(recursive: true);
            }
        }
    }

    private static void Check(Random random, int count, string directory)
    {
        CubeOptions options = new()
        {
            MaxDegreeOfParallelism = 3,
            Layout = random.OneIn(3) ? CubeLayout.Odometer(nameof(WideRow.A)) : null,
            Tuning = new() { ParallelRows = 1, SegmentRows = random.Pick(40_000, 1 << 24), DictionaryValues = random.Pick(1, 1 << 16), MergesInBackground = false },
        };
        WideRow[] rows = Load(WideRow.Generate(random, count), random, directory, options);
        Case[] cases = [.. Enumerable.Range(0, 2 * Queries.Length).Select(i => NewCase(i % Queries.Length, rows, random))];
        foreach (int bits in new[] { 0, 128, 256, 512 })
        {
            using Cube<WideRow> cube = FasterCube.Open<WideRow>(directory, options with { Tuning = options.Tuning with { VectorBits = bits } });
            foreach (Case next in cases)
            {
                Compare(next, random.OneIn(4) ? new ForkingCube<WideRow>(cube) : cube, $"{next.Text} at {bits} bits");
            }
        }
    }

    // One large write and some smaller ones, with deletes between them. Returns the rows that are left.
    private static WideRow[] Load(WideRow[] rows, Random random, string directory, CubeOptions options)
    {
        using Cube<WideRow> cube = FasterCube.Open<WideRow>(directory, options);
        int half = rows.Length / 2, last = rows.Length - random.Next(1, 3000), middle = random.Next(half, last);
        List<WideRow> live = [];
        foreach (WideRow[] batch in new[] { rows[..half], rows[half..middle], rows[middle..last], rows[last..] })
        {
            cube.AddRange(batch);
            live.AddRange(batch);
            if (random.OneIn(2))
            {
                int from = random.Next(live.Count), end = from + random.Next(5000), step = random.Pick(1, 2, 500);
                Assert.That(cube.Delete(r => r.Id >= from && r.Id < end && r.Id % step == 0), Is.EqualTo(live.RemoveAll(r => r.Id >= from && r.Id < end && r.Id % step == 0)));
            }
        }

        return [.. live];
    }

    private static Case NewCase(int kind, WideRow[] rows, Random random)
    {
        Expression<Func<WideRow, bool>> filter = WideRow.Filter(random, rows);
        var query = (Expression<Func<IQueryable<WideRow>, object>>)WideRow.Shuffle(random, Queries[kind].Query);
        Func<IQueryable<WideRow>, object> run = query.Compile();
        return new($"{query} where {filter}", q => run(q.Where(filter)), Outcome.Of(() => run(rows.Where(filter.Compile()).AsQueryable())), Queries[kind].IsOrdered);
    }

    private static void Compare(Case next, IQueryable<WideRow> cube, string text)
    {
        int built = WideRow.Built;
        var actual = Outcome.Of(() => next.Run(cube));

        // A grouping or a sort that throws is run again by LINQ to Objects, which would hide a fault.
        Assert.That(WideRow.Built, Is.EqualTo(built), $"{text} built rows");
        Assert.That(actual.Error ?? next.Expected.Error, Is.Null, text);
        if (next.Expected.Items is not { } items)
        {
            Assert.That(actual.Value, Is.EqualTo(next.Expected.Value), text);
            return;
        }

        Assert.That(actual.Items, Has.Count.EqualTo(items.Count), text);
        Assert.That(next.IsOrdered ? items.SequenceEqual(actual.Items) : items.ToHashSet().SetEquals(actual.Items), text);
    }

    private sealed record Case(string Text, Func<IQueryable<WideRow>, object> Run, Outcome Expected, bool IsOrdered);
}
