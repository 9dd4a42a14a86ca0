namespace Grasshopper.Storage.Tests.Support;

internal static class Cubes
{
    /// <summary>Sizes at which a few hundred rows make many blocks and segments, and nothing happens behind a test's back.</summary>
    public static readonly CubeOptions Small = new()
    {
        Tuning = new Tuning { BlockRows = 4, DictionaryValues = 32, TailRows = 16, SegmentRows = 64, MergesInBackground = false },
    };

    public static readonly CubeOptions Merging = Small with { Tuning = Small.Tuning with { MergesInBackground = true } };

    public static Cube<Entry> Open(this SimulatedDisk disk, CubeOptions options = null, string directory = "cube") => disk.Open<Entry>(options, directory);

    public static Cube<T> Open<T>(this SimulatedDisk disk, CubeOptions options = null, string directory = "cube") =>
        Cube.Open<T>(() => FasterStore.Open(directory, disk, pageBits: 9), options ?? Small);

    /// <summary>Opens the cube, reads all of it and closes it.</summary>
    public static Entry[] Rows(this SimulatedDisk disk, string directory = "cube")
    {
        using Cube<Entry> cube = disk.Open(directory: directory);
        return cube.Sorted();
    }

    public static int Logs(this SimulatedDisk disk) => disk.Paths.Count(path => path.EndsWith(".records"));

    public static Entry[] Sorted(this IEnumerable<Entry> rows) => [.. rows.OrderBy(row => row.Lane).ThenBy(row => row.Id)];

    /// <summary>Asserts that the cube holds exactly these rows, whether it is asked for rows or for aggregates.</summary>
    public static void ShouldHold(this Cube<Entry> cube, IEnumerable<Entry> rows)
    {
        Entry[] expected = rows.Sorted();
        cube.Sorted().ShouldBe(expected);
        Assert.That(cube.Count(), Is.EqualTo(expected.Length));
        Assert.That(cube.Where(r => r.Day >= 10 && r.Day < 30).Sum(r => r.Amount), Is.EqualTo(expected.Where(r => r.Day >= 10 && r.Day < 30).Sum(r => r.Amount)));
    }

    public static void ShouldBe(this Entry[] actual, Entry[] expected, string message = "")
    {
        // NUnit's own comparison is slow, so it only explains a difference.
        if (!actual.SequenceEqual(expected))
        {
            Assert.That(actual, Is.EqualTo(expected), message);
        }
    }
}
