using System.Linq.Expressions;
using System.Reflection;

namespace Grasshopper.Storage.Tests.Formats;

/// <summary>A cube with every column type, deleted rows, and a write-ahead log whose writer never closed it.</summary>
public class EveryTypeTests
{
    private static readonly Specimen[] Expected = [.. Enumerable.Range(0, 330).Where(id => id % 10 != 3 && id is not (150 or 305)).Select(Specimen.Of)];

    [TestCase("1/every-type.zip", "371223a350ccc129614df4d3c0faeeac40e24933ed05d77f66c4a1383fb0ff6f")]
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
        CubeOptions options = new()
        {
            Layout = CubeLayout.Weighted((nameof(Specimen.Text), 2), (nameof(Specimen.Money), 1)),
            Tuning = new() { BlockRows = 16, DictionaryValues = 32, TailRows = 50, MergesInBackground = false },
        };
        Dictionary<string, byte[]> manifests;
        using (Cube<Specimen> cube = FasterCube.Open<Specimen>(home.Path, options))
        {
            cube.AddRange(Enumerable.Range(0, 100).Select(Specimen.Of));
            cube.AddRange(Enumerable.Range(100, 100).Select(Specimen.Of));
            cube.Delete(r => r.Id % 10 == 3);
            cube.AddRange(Enumerable.Range(200, 100).Select(Specimen.Of));
            manifests = Directory.GetFiles(home.Path, "manifest.*").ToDictionary(path => path, File.ReadAllBytes);
            cube.AddRange(Enumerable.Range(300, 20).Select(Specimen.Of));
            cube.Replace(r => r.Id % 10 == 3 || r.Id == 150 || r.Id == 305, Enumerable.Range(320, 10).Where(id => id != 323).Select(Specimen.Of));
        }

        // The manifest as a crash would have left it.
        foreach ((string path, byte[] content) in manifests)
        {
            File.WriteAllBytes(path, content);
        }

        StoredCubes.Keep(home.Path, "every-type");
        Check(home.Path);
    }

    private static void Check(string directory)
    {
        using (Cube<Specimen> cube = FasterCube.Open<Specimen>(directory))
        {
            Holds(cube, Expected);
            foreach (PropertyInfo member in typeof(Specimen).GetProperties())
            {
                // A filter relies on the stored order, keys and bounds, which listing the rows does not.
                foreach (int row in new[] { 0, 1, 2, 7, 120, 220 })
                {
                    ParameterExpression r = Expression.Parameter(typeof(Specimen));
                    var equal = Expression.Lambda<Func<Specimen, bool>>(
                        Expression.Equal(Expression.Property(r, member), Expression.Constant(member.GetValue(Expected[row]), member.PropertyType)), r);
                    Assert.That(cube.Count(equal), Is.EqualTo(Expected.Count(equal.Compile(preferInterpretation: true))), equal.ToString());
                }
            }

            Assert.That(cube.Sum(r => (decimal)r.Large), Is.EqualTo(Expected.Sum(r => (decimal)r.Large)));
            Assert.That(cube.Where(r => r.Id >= 100 && r.Id < 300).Sum(r => r.MaybeMoney), Is.EqualTo(Expected.Where(r => r.Id is >= 100 and < 300).Sum(r => r.MaybeMoney)));
            cube.Add(Specimen.Of(400));
            cube.Compact();
        }

        using Cube<Specimen> rewritten = FasterCube.Open<Specimen>(directory);
        Holds(rewritten, [.. Expected, Specimen.Of(400)]);
    }

    private static void Holds(Cube<Specimen> cube, Specimen[] rows) =>
        Assert.That(cube.AsEnumerable().OrderBy(row => row.Id).Select(row => row.Exact()), Is.EqualTo(rows.Select(row => row.Exact())));
}
