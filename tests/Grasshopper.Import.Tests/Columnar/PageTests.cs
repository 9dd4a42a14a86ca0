namespace Grasshopper.Import.Tests.Columnar;

/// <summary>
/// What DuckDB does not write. The files come from Apache Arrow's writer, through ParquetSharp 25, and hold the first rows of
/// <see cref="Expected"/>, with page checksums and with booleans in the RLE encoding.
/// </summary>
public class PageTests
{
    // The first has version 2 pages in Zstandard, and enough of them for several excerpts. The second has version 1 pages in Snappy.
    [TestCase("version2", 150_000)]
    [TestCase("version1", 1000)]
    [TestCase("uncompressed", 100)]
    public void Booleans_in_RLE_and_an_empty_column_are_read(string name, int count)
    {
        List<Row> rows = Load.Parquet<Row>(Read(name));
        Assert.That(rows, Has.Count.EqualTo(count));
        Assert.That(rows.Where((row, i) => row != Expected(i)).Take(3), Is.Empty);
    }

    // In the header of the cities' page, 100 values are followed by 10 nulls, each as twice its number.
    [Test]
    public void A_wrong_count_of_nulls_is_not_believed([Values(0, 30, 60)] int nulls)
    {
        byte[] file = Read("uncompressed");
        file[file.AsSpan().IndexOf((byte[])[0x15, 0xC8, 0x01, 0x15, 0x14]) + 4] = (byte)(2 * nulls);
        Assert.That(Load.Parquet<Row>(file), Is.EqualTo(Enumerable.Range(0, 100).Select(Expected)));
    }

    [Test]
    public void A_row_group_is_not_read_ahead_of_its_rows()
    {
        using Counting stream = new(Read("version2"));
        using Cube<Mark> cube = Cube.Create<Mark>();
        long atFirstRow = 0;
        cube.ImportParquet(stream, (Row _) => new Mark((int)(atFirstRow = atFirstRow == 0 ? stream.BytesRead : atFirstRow)));
        Assert.That(atFirstRow, Is.LessThan(0.7 * stream.BytesRead));
    }

    [Test]
    public void With_checksums_no_damage_changes_a_value()
    {
        Random random = Seeded.Random();
        byte[] file = Read("uncompressed");
        List<string> refusals = [];
        for (int at = 0; at < file.Length; at++)
        {
            // A small change could turn one encoding or type into another, and no checksum covers those.
            byte[] damaged = [.. file];
            damaged[at] ^= (byte)(0x40 | random.Next(0x40));
            try
            {
                Assert.That(Load.Parquet<Row>(damaged).SequenceEqual(Enumerable.Range(0, 100).Select(Expected)), $"byte {at}");
            }
            catch (CubeImportException error)
            {
                refusals.Add(error.Message);
            }
        }

        Assert.That(refusals, Has.Some.Contains("column 'city': it is damaged").And.Some.Contains("does not match its checksum"));
    }

    [Test]
    public void An_INT96_timestamp_loses_digits_only_if_that_is_allowed()
    {
        Assert.That(Load.Refusal(() => Load.Parquet<One<DateTime>>(Read("int96"))).Message, Does.Contain("row 4").And.Contain("AllowRounding"));
        Assert.That(
            Load.Show(Load.Parquet<One<DateTime>>(Read("int96"), new() { AllowRounding = true })),
            Is.EqualTo("1970-01-01 00:00:00|1969-12-31 23:59:59.5|0001-01-01 00:00:00|2026-03-04 00:00:00.1234567"));
    }

    [Test]
    public void Hadoops_LZ4_is_refused_by_name() => Assert.That(Load.Refusal(() => Load.Parquet<Row>(Read("hadoop-lz4"))).Message, Does.Contain("old codec LZ4"));

    private static Row Expected(int i) =>
        new(i % 100 < 60 || i % 4 == 0, i % 5 == 0 ? null : i % 100 < 50 && i % 2 == 0, i % 10 == 0 ? null : $"c{i / 1000}", null, i / 250);

    private static byte[] Read(string name) => File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Columnar", "Files", name + ".parquet"));

    private sealed record Row(bool Flag, bool? Maybe, string? City, int? Nothing, int Step);

    private sealed class Counting(byte[] bytes) : MemoryStream(bytes)
    {
        public long BytesRead { get; private set; }

        public override int Read(Span<byte> buffer)
        {
            int count = base.Read(buffer);
            BytesRead += count;
            return count;
        }
    }
}
