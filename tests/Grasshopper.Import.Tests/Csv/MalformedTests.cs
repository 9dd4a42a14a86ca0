using System.IO.Compression;

namespace Grasshopper.Import.Tests.Csv;

public class MalformedTests
{
    private const string Start = "City,Day,Amount,Note\nOslo,2026-03-04,1,\n";

    [Test]
    public void A_bad_cell_gives_its_file_line_column_text_and_type()
    {
        using TempDirectory directory = new();
        string path = directory.Write("sales.csv", Load.Utf8("Title\r\n\r\nCity,Day,amount $\r\n\"a\r\nb\",2026-03-04,1\r\n\r\n\"c\nd\",2026-03-04,12x\r\n"));
        using Cube<Sale> cube = Cube.Create<Sale>();
        CubeImportException error = Load.Refusal(() => cube.ImportCsv(path));
        Assert.That(error.Message, Is.EqualTo($"Cannot import '{path}', line 8, column 'amount $': expected decimal for Amount, but found '12x'. The cube is unchanged."));
        Assert.That((error.Line, error.Column), Is.EqualTo((8L, "amount $")));
    }

    [TestCase("\"Rome,2026-03-04,1,\nOslo,2026-03-04,1,\n", "column 'City'", "never closed")]
    [TestCase("Rome,2026-03-04,1,\"open\nOslo,2026-03-04,1,\"x\"\n", "column 'Note'", "text after its closing quote")]
    [TestCase("\"a \\\"b\\\"\",2026-03-04,1,\n", "column 'City'", "twice")]
    [TestCase("Rome,2026-03-04,1,5,x\n", "has 5 cells, but the header has 4", "must be in quotes")]
    [TestCase("Rome,2026-03-04,1,5,\n", "has 5 cells, but the row on line 2 has 4", "must be in quotes")]
    [TestCase("Rome,2026-03-04,1", "has 3 cells", "cut short")]
    [TestCase("Rome,2026-03-04,1,\0\0\0", "column 'Note'", "NUL")]
    public void A_malformed_row_is_refused(string rest, string what, string why) =>
        Assert.That(Load.Refusal(() => Load.Csv<Sale>(Start + rest)).Message, Does.Contain("line 3").And.Contain(what).And.Contain(why));

    [TestCase("", "empty")]
    [TestCase("\uFEFF\r\n \r\n", "empty")]
    [TestCase("\"City,Day,Amount\nOslo,2026-03-04,1\n", "never closed")]
    [TestCase("PK\u0003\u0004...", ".xlsx")]
    [TestCase("PAR1\u0015", "ImportParquet")]
    [TestCase("\u007FELF\u0002\u0001\0\0\0\0", "not a text file")]
    public void What_is_no_table_is_refused(string text, string reason) => Assert.That(Load.Refusal(() => Load.Csv<Sale>(text)).Message, Does.Contain(reason));

    [Test]
    public void Binary_junk_is_refused_in_a_short_clean_message()
    {
        Random random = Seeded.Random();
        for (int i = 0; i < 20; i++)
        {
            byte[] junk = new byte[5000];
            random.NextBytes(junk);
            string message = Load.Refusal(() => Load.Csv<Sale>(junk)).Message;
            Assert.That(message, Does.Contain("not a text file"));
            Assert.That(message.Any(char.IsControl), Is.False);
        }
    }

    [Test]
    public void A_long_bad_cell_is_shown_short_and_harmless() => Assert.That(
        Load.Refusal(() => Load.Column<Guid>("\u001B[2J" + new string('x', 9000))).Message, Does.Contain("'\\u001B[2Jxxx").And.Length.LessThan(250));

    [TestCase("", "x", "line 1")]
    [TestCase(Start, "x", "line 3")]
    [TestCase(Start, ",", "line 3")]
    [TestCase(Start + "\"", "Oslo,2026-03-04,1,\n", "line 3: the row is longer than 1048576 characters. Look there for a quote")]
    public void A_row_without_end_is_refused_near_the_limit(string start, string repeated, string expected)
    {
        byte[] piece = Load.Utf8(string.Concat(Enumerable.Repeat(repeated, 4096)));
        using Pipe pipe = new(Enumerable.Repeat(piece, int.MaxValue).Prepend(Load.Utf8(start)));
        Assert.That(Load.Refusal(() => Load.Csv<Sale>(pipe)).Message, Does.Contain(expected).And.Contain("MaxRowLength"));
        Assert.That(pipe.BytesRead, Is.LessThan(3 << 20));
    }

    [Test]
    public void The_limit_is_exact([Values(10, 1 << 22)] int limit)
    {
        CsvImportOptions options = new() { MaxRowLength = limit };
        Assert.That(Load.Csv<One<string>>($"X\r\n{new string('a', limit)}\r\nb", options).Select(row => row.X.Length), Is.EqualTo(new[] { limit, 1 }));
        Assert.That(Load.Refusal(() => Load.Csv<One<string>>($"X\n{new string('a', limit + 1)}\nb", options)).Line, Is.EqualTo(2));
    }

    [Test]
    public void Gzip_that_is_cut_anywhere_is_refused([Values(CompressionLevel.Optimal, CompressionLevel.NoCompression)] CompressionLevel level)
    {
        byte[] first = Load.Gzip(Load.Utf8("X\n1\n22\n"), level);
        byte[] whole = [.. first, .. Load.Gzip(Load.Utf8("333\n4444\n"), level)];
        foreach (int length in Enumerable.Range(2, whole.Length - 2).Where(length => length != first.Length))
        {
            Assert.That(Load.Refusal(() => Load.Csv<One<int>>(whole[..length])).Message, Does.Contain("gzip data is damaged or cut short"), $"{length} bytes");
        }
    }

    [Test]
    public void Gzip_with_a_wrong_checksum_or_junk_after_it_is_refused()
    {
        byte[] bytes = Load.Gzip(Load.Utf8("X\n1\n2\n"), CompressionLevel.NoCompression);
        Assert.That(Load.Refusal(() => Load.Csv<One<int>>([.. bytes, .. "3\n4\n"u8])).Message, Does.Contain("gzip"));
        bytes[bytes.AsSpan().IndexOf("2\n"u8)] = (byte)'3';
        Assert.That(Load.Refusal(() => Load.Csv<One<int>>(bytes)).Message, Does.Contain("gzip"));
    }

    [Test]
    public void Bad_settings_are_refused_at_once()
    {
        Func<CsvImportOptions>[] settings =
        [
            () => new() { Separator = '"' }, () => new() { Separator = '\n' }, () => new() { DecimalSeparator = ';' }, () => new() { DateOrder = (DateOrder)9 },
            () => new() { TwoDigitYearMax = 49 }, () => new() { MaxRowLength = 0 }, () => new() { MaxRowLength = int.MaxValue },
        ];
        Assert.That(settings.Select(make => Assert.Throws<ArgumentOutOfRangeException>(() => make())!.ParamName).Distinct(), Has.Exactly(5).Items);
        Assert.That(() => new CsvImportOptions { MissingValues = [null!] }, Throws.ArgumentException);
        Assert.That(() => new CsvImportOptions { Columns = null! }, Throws.ArgumentNullException);
    }
}
