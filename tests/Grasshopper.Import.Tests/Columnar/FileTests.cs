using Parquet;
using Parquet.Meta;

namespace Grasshopper.Import.Tests.Columnar;

public class FileTests
{
    private const int Count = 5000;

    private static readonly string Table = $"""
        SELECT i id, i % 3 = 0 flag, CASE WHEN i % 7 > 0 THEN 'é' || (i % 50) END city, (i % 90 * 0.25)::DECIMAL(9, 2) price,
          CASE WHEN i % 5 > 0 THEN i % 40 / 8 END weight, DATE '2026-01-01' + (i % 60)::INT AS day,
          TIMESTAMP '2026-01-01' + to_microseconds(i % 70 * 1000003) AS at, CASE i % 3 WHEN 0 THEN -9223372036854775807 WHEN 1 THEN 9223372036854775807 ELSE i % 9 END wide
        FROM range({Count}) t(i)
        """;

    private static IEnumerable<Row> Expected => Enumerable.Range(0, Count).Select(i => new Row(
        i, i % 3 == 0, i % 7 > 0 ? $"é{i % 50}" : null, i % 90 * 0.25m, i % 5 > 0 ? i % 40 / 8.0 : null, new DateOnly(2026, 1, 1).AddDays(i % 60),
        new DateTime(2026, 1, 1).AddTicks(i % 70 * 10000030L), (i % 3) switch { 0 => -long.MaxValue, 1 => long.MaxValue, _ => i % 9 }));

    [TestCase("uncompressed", CompressionCodec.UNCOMPRESSED)]
    [TestCase("snappy", CompressionCodec.SNAPPY)]
    [TestCase("gzip", CompressionCodec.GZIP)]
    [TestCase("zstd", CompressionCodec.ZSTD)]
    [TestCase("brotli", CompressionCodec.BROTLI)]
    [TestCase("lz4_raw", CompressionCodec.LZ4_RAW)]
    public async Task Each_codec_is_read(string name, CompressionCodec codec)
    {
        byte[] file = Duck.Parquet(Table, $"COMPRESSION {name}, ROW_GROUP_SIZE 2048");
        Assert.That((await ChunksAsync(file)).Select(chunk => chunk.Codec), Has.Exactly(3 * 8).EqualTo(codec));
        AssertIsTable(file);
    }

    [TestCase("PARQUET_VERSION v1", new[] { Encoding.PLAIN_DICTIONARY })]
    [TestCase("PARQUET_VERSION v2", new[] { Encoding.RLE_DICTIONARY })]
    [TestCase("PARQUET_VERSION v1, DICTIONARY_SIZE_LIMIT 0", new[] { Encoding.PLAIN })]
    [TestCase("PARQUET_VERSION v2, DICTIONARY_SIZE_LIMIT 0", new[] { Encoding.DELTA_BINARY_PACKED, Encoding.DELTA_LENGTH_BYTE_ARRAY, Encoding.BYTE_STREAM_SPLIT })]
    public async Task Each_encoding_is_read(string settings, Encoding[] encodings)
    {
        byte[] file = Duck.Parquet(Table, settings);
        Assert.That((await ChunksAsync(file)).SelectMany(chunk => chunk.Encodings), Is.SupersetOf(encodings));
        AssertIsTable(file);
    }

    [Test]
    public void Names_match_as_in_CSV_and_other_columns_may_be_anything()
    {
        byte[] file = Duck.Parquet("SELECT [1, 2] list, 'Oslo' town, {'a': {'b': 1}} nested, DATE '2026-03-04' \"DAY\", MAP {1: 2} AS map, 1.5 \"Amount $\"");
        Assert.That(Load.Parquet<Sale>(file, new() { Columns = { ["City"] = "town" } }).Single(), Is.EqualTo(new Sale("Oslo", new(2026, 3, 4), 1.5m)));
        Assert.That(Load.Refusal(() => Load.Parquet<Sale>(file)).Message, Does.Contain("no column for City. The headers found are 'list', 'town', 'nested', 'DAY', 'map', 'Amount $'"));
        Assert.That(Load.Refusal(() => Load.Parquet<Sale>(file, new() { Columns = { ["City"] = "list" } })).Message, Does.Contain("column 'list'").And.Contain("a list, a map or a struct"));
    }

    [Test]
    public void A_file_may_have_no_rows() => Assert.That(Load.Parquet<Row>(Duck.Parquet(Table + " LIMIT 0")), Is.Empty);

    [Test]
    public void A_misfit_gives_its_row_in_the_file() => Assert.That(
        Load.Refusal(() => Load.Parquet<One<short?>>(Duck.Parquet("SELECT CASE WHEN i % 2 = 0 THEN i * 8 END x FROM range(5000) t(i)", "ROW_GROUP_SIZE 2048"))).Line,
        Is.EqualTo(4097));

    [Test]
    public void A_stream_is_read_from_its_position_and_left_open()
    {
        using MemoryStream stream = new([1, 2, 3, .. Duck.Parquet("SELECT 7 id")]) { Position = 3 };
        using Cube<Mark> cube = Cube.Create<Mark>();
        cube.ImportParquet(stream);
        Assert.That((cube.Single().Id, stream.CanRead), Is.EqualTo((7, true)));
    }

    [Test]
    public void A_stream_that_cannot_seek_may_be_larger_than_a_spools_memory()
    {
        byte[] file = Duck.Parquet("SELECT i id, repeat('x', 1000) || i padding FROM range(2000) t(i)", "COMPRESSION uncompressed");
        using Cube<Mark> cube = Cube.Create<Mark>();
        cube.ImportParquet(new Pipe(file.Chunk(999)));
        Assert.That((file.Length > 1 << 20, cube.Sum(r => r.Id)), Is.EqualTo((true, 1999 * 1000)));
    }

    [Test]
    public void What_is_not_a_whole_file_is_refused_by_name()
    {
        byte[] file = Duck.Parquet(Table);
        using TempDirectory directory = new();
        using Cube<Mark> cube = Cube.Create<Mark>();
        (byte[], string)[] cases =
        [
            ([], "it is empty"), (Load.Utf8("Id\n1\n"), "it is not a Parquet file"), (file[..4], "it is cut short"), (file[..^1], "it is cut short"),
            (file[..(file.Length / 2)], "it is cut short"), (Load.Utf8("PAR1PAR1"), "it is damaged"), ([.. file[..100], .. file[^8..]], "it is damaged"),
        ];
        foreach ((byte[] bytes, string reason) in cases)
        {
            string path = directory.Write("bad.parquet", bytes);
            Assert.That(Load.Refusal(() => cube.ImportParquet(path)).Message, Does.StartWith($"Cannot import '{path}': {reason}"));
            Assert.That(Load.Refusal(() => cube.ImportParquet(new Pipe([bytes]))).Message, Does.Contain(reason));
        }

        Assert.That(cube.Count(), Is.Zero);
    }

    // The last field is number 99: a struct that holds a number, as a later version of the format might add.
    [Test]
    public void A_footer_may_have_fields_that_are_not_known()
    {
        byte[] file = Duck.Parquet("SELECT 7 id");
        byte[] field = [0x0C, 0xC6, 0x01, 0x15, 0x7E, 0x00];
        byte[] newer = [.. file[..^9], .. field, 0, .. BitConverter.GetBytes(BitConverter.ToInt32(file.AsSpan(^8)) + field.Length), .. "PAR1"u8];
        Assert.That(Load.Parquet<Mark>(newer).Single().Id, Is.EqualTo(7));
    }

    [Test]
    public void A_footer_that_nests_without_end_is_refused() => Assert.That(
        Load.Refusal(() => Load.Parquet<Mark>([.. "PAR1"u8, .. Enumerable.Repeat((byte)0x1C, 1 << 16), 0, 0, 1, 0, .. "PAR1"u8])).Message, Does.Contain("nested too deeply"));

    // Parquet.Net alone never returns from this footer, which ends in the middle of a number.
    [Test]
    public void A_footer_that_ends_too_soon_is_refused() =>
        Assert.That(Load.Refusal(() => Load.Parquet<Mark>([.. "PAR1"u8, 0x15, 0x80, 2, 0, 0, 0, .. "PAR1"u8])).Message, Does.Contain("ends too soon"));

    // DuckDB writes no checksums, so a changed value can pass. A crash, a hang or a lost row cannot.
    [Test]
    public void Damage_to_any_byte_is_refused_or_keeps_every_row()
    {
        Random random = Seeded.Random();
        byte[] file = Duck.Parquet("SELECT 'c' || (i % 2) city, DATE '2026-03-04' AS day, i * 1.5 amount FROM range(20) t(i)");
        int refused = 0;
        for (int at = 0; at < file.Length; at++)
        {
            byte[] damaged = [.. file];
            damaged[at] ^= (byte)random.Next(1, 256);
            try
            {
                Assert.That(Load.Parquet<Sale>(damaged), Has.Count.EqualTo(20), $"byte {at}");
            }
            catch (CubeImportException)
            {
                refused++;
            }
        }

        Assert.That(refused, Is.GreaterThan(file.Length / 4));
    }

    private static void AssertIsTable(byte[] file)
    {
        List<Row> rows = Load.Parquet<Row>(file);
        Assert.That(rows, Has.Count.EqualTo(Count));
        Assert.That(rows.Zip(Expected).Where(pair => pair.First != pair.Second).Take(3), Is.Empty);
    }

    private static async Task<ColumnMetaData[]> ChunksAsync(byte[] file)
    {
        await using ParquetReader reader = await ParquetReader.CreateAsync(new MemoryStream(file));
        return [.. reader.Metadata!.RowGroups.SelectMany(group => group.Columns).Select(chunk => chunk.MetaData!)];
    }

    private sealed record Row(int Id, bool Flag, string? City, decimal Price, double? Weight, DateOnly Day, DateTime At, long Wide);
}
