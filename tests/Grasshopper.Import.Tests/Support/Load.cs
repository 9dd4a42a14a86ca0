using System.Globalization;
using System.IO.Compression;
using System.Text;

namespace Grasshopper.Import.Tests.Support;

/// <summary>Imports through the public API, and gives the file's rows in their order. CSV always comes from a stream that cannot seek.</summary>
internal static class Load
{
    public static List<T> Csv<T>(string text, CsvImportOptions? options = null) => Csv<T>(Utf8(text), options);

    public static List<T> Csv<T>(byte[] bytes, CsvImportOptions? options = null) => Csv<T>(new Pipe(bytes.Chunk(1000)), options);

    public static List<T> Csv<T>(Stream stream, CsvImportOptions? options = null) => Collect<T>((cube, keep) => cube.ImportCsv(stream, keep, options));

    public static List<T> Parquet<T>(byte[] bytes, ParquetImportOptions? options = null) =>
        Collect<T>((cube, keep) => cube.ImportParquet(new MemoryStream(bytes), keep, options));

    /// <summary>The values of a column whose cells stand between bars, in a file with semicolons.</summary>
    public static string Column<T>(string cells, CsvImportOptions? options = null, char separator = ';') => Show(Csv<One<T>>(
        $"Id{separator}X\n" + string.Concat(cells.Split('|').Select(cell => $"1{separator}\"{cell}\"\n")), options));

    /// <summary>Text that tells apart what Equals does not: a decimal's scale, a kind, an offset.</summary>
    public static string Show<T>(IEnumerable<One<T>> rows) => string.Join('|', rows.Select(row => row.X switch
    {
        null => "null",
        DateTime time => time.ToString("yyyy-MM-dd HH:mm:ss.FFFFFFFK", CultureInfo.InvariantCulture),
        DateTimeOffset time => time.ToString("yyyy-MM-dd HH:mm:ss.FFFFFFFK", CultureInfo.InvariantCulture),
        DateOnly day => day.ToString("O"),
        TimeOnly time => time.ToString("HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture),
        var value => Convert.ToString(value, CultureInfo.InvariantCulture),
    }));

    public static CubeImportException Refusal(Action import) => Assert.Throws<CubeImportException>(() => import())!;

    public static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    public static byte[] Gzip(byte[] bytes, CompressionLevel level = CompressionLevel.Optimal)
    {
        MemoryStream result = new();
        using (GZipStream gzip = new(result, level))
        {
            gzip.Write(bytes);
        }

        return result.ToArray();
    }

    private static List<T> Collect<T>(Func<Cube<Mark>, Func<T, Mark>, long> import)
    {
        using Cube<Mark> cube = Cube.Create<Mark>();
        List<T> rows = [];
        try
        {
            long count = import(cube, row =>
            {
                rows.Add(row);
                return new Mark(0);
            });
            Assert.That((count, cube.LongCount()), Is.EqualTo(((long)rows.Count, (long)rows.Count)));
            return rows;
        }
        catch (CubeImportException)
        {
            Assert.That(cube.Count(), Is.Zero);
            throw;
        }
    }
}
