namespace Grasshopper.Storage.Tests.Formats;

/// <summary>A cube with blocks and pages of the real size, a hierarchy and a learned layout, closed cleanly.</summary>
public class FullSizeTests
{
    private static readonly Visit[] Expected = [.. Enumerable.Range(0, 70_000).Select(Visit.Of).Where(row => row.Day != 77).Order()];

    [TestCase("1/full-size.zip", "cb2f96f3ac3b246e58a6a114e55c5690774e5d5aa9e8d0998e62335a917a69ac")]
    public void A_released_format_opens_whole(string archive, string sha256)
    {
        using TempDirectory home = new();
        StoredCubes.Extract(archive, sha256, home.Path);
        Check(home.Path);
    }

    [Test]
    public void The_present_format_opens_whole()
    {
        using TempDirectory home = new();
        using (Cube<Visit> cube = FasterCube.Open<Visit>(home.Path, new() { Layout = CubeLayout.Odometer(nameof(Visit.Day)) }))
        {
            cube.AddRange(Enumerable.Range(0, 70_000).Select(Visit.Of));
            for (int town = 0; town < 50; town++)
            {
                string name = $"town {town}";
                Assert.That(cube.Any(r => r.Town == name));
            }

            Assert.That(cube.Optimize().IsWorthwhile);
            cube.Delete(r => r.Day == 77);
        }

        StoredCubes.Keep(home.Path, "full-size");
        Check(home.Path);
    }

    private static void Check(string directory)
    {
        using Cube<Visit> cube = FasterCube.Open<Visit>(directory);
        Assert.That(cube.AdviseLayout(), Has.Property(nameof(LayoutAdvice.Queries)).EqualTo(50).And.Property(nameof(LayoutAdvice.Layout)).Not.EqualTo(CubeLayout.Interleaved));
        Assert.That(cube.AsEnumerable().Order().SequenceEqual(Expected));
        Assert.That(cube.Sum(r => r.Paid), Is.EqualTo(Expected.Sum(r => r.Paid)));
        foreach (Visit sample in Expected.Where((_, i) => i % 5000 == 0))
        {
            Assert.That(cube.Where(r => r.Town == sample.Town).Sum(r => r.Paid), Is.EqualTo(Expected.Where(r => r.Town == sample.Town).Sum(r => r.Paid)));
            Assert.That(cube.Count(r => r.County == sample.County && r.Day > sample.Day), Is.EqualTo(Expected.Count(r => r.County == sample.County && r.Day > sample.Day)));
            Assert.That(cube.Where(r => r.Town == sample.Town).Profile().RowsScanned, Is.LessThan(Expected.Length / 8));
        }
    }

    /// <summary>Stored cubes hold these rows, so nothing here may change.</summary>
    internal sealed record Visit([Dimension] int County, [Dimension(Within = nameof(Visit.County))] string Town, [Dimension] int Day, decimal Paid) : IComparable<Visit>
    {
        public static Visit Of(int i) => new(i % 2100 / 100, $"town {i % 2100}", i / 2100 * 11, i % 2100 / 50 * 0.25m);

        public int CompareTo(Visit other) => Day != other.Day ? Day.CompareTo(other.Day) : string.CompareOrdinal(Town, other.Town);
    }
}
