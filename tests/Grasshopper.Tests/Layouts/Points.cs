using System.Linq.Expressions;
using Grasshopper.Linq.Format;
using Grasshopper.Linq.Segments;
using Grasshopper.Linq.Storage;

namespace Grasshopper.Tests.Layouts;

public sealed record Point([Dimension] int A, [Dimension] int B, [Dimension] int C, [Dimension] int D, int Value);

/// <summary>Small cubes with many blocks, and ways to look into them.</summary>
internal static class Points
{
    public static readonly Tuning Small = new() { BlockRows = 16, TailRows = 512, MergesInBackground = false };

    public static Point[] Uniform(int count, int seed = 1)
    {
        Random random = new(seed);
        return [.. Enumerable.Range(0, count).Select(i => new Point(random.Next(256), random.Next(128), random.Next(64), random.Next(32), i))];
    }

    public static CubeOptions Options(CubeLayout layout = null, int segmentRows = 1 << 20) =>
        new() { Layout = layout, Tuning = Small with { SegmentRows = segmentRows } };

    /// <summary>The share of the rows that a filter reads.</summary>
    public static double Scanned<T>(this Cube<T> cube, Expression<Func<T, bool>> filter)
    {
        ScanProfile profile = cube.Where(filter).Profile();
        return (double)profile.RowsScanned / profile.RowsTotal;
    }

    public static Segment[] Segments<T>(this Cube<T> cube)
    {
        using Snapshot snapshot = cube.Engine.Acquire();
        return [.. snapshot.Segments.Select(stored => stored.Segment)];
    }

    public static IEnumerable<CubeLayout> StoredLayouts<T>(this Cube<T> cube) => cube.Segments().Select(segment => segment.Key.Source).Distinct();
}

internal sealed class Scratch : IDisposable
{
    private readonly DirectoryInfo _root = Directory.CreateTempSubdirectory("grasshopper-layouts-");

    public string this[string name] => Path.Combine(_root.FullName, name);

    public void Dispose() => _root.Delete(recursive: true);
}
