using System.Globalization;
using System.Text;

namespace Grasshopper.Import.Tests.Csv;

/// <summary>One table, saved in the ways that people save it.</summary>
public class FormTests
{
    private const string Clean = "City,Day,Amount\nZürich,2026-03-04,12.5\nL’Aquila,2026-03-25,1234.56\n";

    private static readonly Sale[] Expected = [new("Zürich", new(2026, 3, 4), 12.5m), new("L’Aquila", new(2026, 3, 25), 1234.56m)];

    private static readonly Dictionary<string, string> Forms = new()
    {
        ["clean"] = Clean,
        ["CRLF"] = Clean.Replace("\n", "\r\n"),
        ["CR"] = Clean.Replace("\n", "\r"),
        ["CR CR LF"] = Clean.Replace("\n", "\r\r\n"),
        ["no last line ending"] = Clean.TrimEnd(),
        ["DOS end mark"] = Clean + "\u001A",
        ["semicolons"] = Clean.Replace(',', ';'),
        ["semicolons and decimal commas"] = Clean.Replace(',', ';').Replace('.', ','),
        ["tabs"] = Clean.Replace(',', '\t'),
        ["bars"] = Clean.Replace(',', '|'),
        ["sep line"] = "sep=;\r\n" + Clean.Replace(',', ';'),
        ["sep line in quotes, with a rare separator"] = "\"sep=^\"\n" + Clean.Replace(',', '^'),
        ["title"] = "Sales; by city; \"final\n\nCity,all,,,,\n" + Clean,
        ["title of two lines"] = "\"Sales\nin March\",,\n,,\n" + Clean,
        ["comments"] = "# exported on 2026-04-01\n" + Clean,
        ["empty rows"] = "\n" + Clean.Replace("\n", "\n\n,,\n  \n\"\",\"\",\"\"\n"),
        ["padding"] = Clean.Replace(",", " ,\t\u00A0").Replace("\n", "  \n "),
        ["all in quotes"] = "\"" + Clean.TrimEnd().Replace(",", "\",\"").Replace("\n", "\"\n\"") + "\"",
        ["padding around quotes"] = "City, \"Day\", Amount\n \"Zürich\" , 2026-03-04, \"12.5\"\nL’Aquila, \" 2026-03-25 \", \"1,234.56\" \n",
        ["separators at the ends of all lines"] = Clean.Replace("\n", ",,\n"),
        ["separators at the ends of rows"] = "City,Day,Amount\n" + Clean[16..].Replace("\n", ",\n"),
        ["separator at the end of the header"] = Clean.Replace("Amount", "Amount,"),
        ["other order, extra columns"] = ",amount $,Note,Note,\" DAY\n\",_city_\n0,12.5,5\" nail,\"a,\nb\",2026-03-04,Zürich\n1,1234.56,7\" nail,,2026-03-25,L’Aquila\n",
    };

    private static IEnumerable<string> FormNames => Forms.Keys;

    [TestCaseSource(nameof(FormNames))]
    public void A_form_loads_like_the_clean_file(string form) => Assert.That(Load.Csv<Sale>(Forms[form]), Is.EqualTo(Expected));

    [Test]
    public void An_encoding_loads_like_UTF8([Values(65001, 1200, 1201, 12000, 12001, 1252)] int codePage, [Values] bool isGzip)
    {
        Encoding encoding = Page(codePage);
        byte[] text = encoding.GetBytes(Clean);
        byte[] marked = [.. encoding.Preamble, .. text];
        foreach (byte[] bytes in codePage is 12000 or 12001 ? [marked] : new[] { marked, text })
        {
            Assert.That(Load.Csv<Sale>(new Pipe((isGzip ? Load.Gzip(bytes) : bytes).Chunk(1))), Is.EqualTo(Expected));
        }
    }

    [Test]
    public void The_first_accent_may_come_late_and_across_blocks([Values(65001, 1252)] int codePage, [Range(32760, 32766)] int before)
    {
        string text = new string('a', before) + "€é";
        Assert.That(Load.Csv<One<string>>(Page(codePage).GetBytes($"X\n{text}")).Single().X, Is.EqualTo(text));
    }

    [TestCase(1251, "Москва")]
    [TestCase(1253, "Αθήνα")]
    [TestCase(932, "東京都、大阪")]
    [TestCase(936, "北京市")]
    public void Another_code_page_needs_its_setting(int codePage, string city)
    {
        byte[] bytes = Page(codePage).GetBytes($"X\nOslo\n{city}\n");
        Assert.That(Load.Refusal(() => Load.Csv<One<string>>(bytes)).Message, Does.Contain("line 3").And.Contain("set Encoding"));
        Assert.That(Load.Csv<One<string>>(bytes, new() { Encoding = Page(codePage) })[1].X, Is.EqualTo(city));
    }

    [Test]
    public void Western_text_is_not_taken_for_something_else()
    {
        const string Text = "„Fuß“|jäääär|AÇÃO|€€€€|«\u00A0été\u00A0»";
        Assert.That(Load.Show(Load.Csv<One<string>>(Page(1252).GetBytes("X\n" + Text.Replace('|', '\n')))), Is.EqualTo(Text));
    }

    [TestCase(65001, 1252)]
    [TestCase(1252, 65001)]
    public void Mixed_encodings_are_refused_at_the_line(int first, int second)
    {
        byte[] bytes = [.. Page(first).GetBytes("X\nZürich\n" + string.Concat(Enumerable.Repeat("Oslo\n", 20_000))), .. Page(second).GetBytes("Genève\n")];
        CubeImportException error = Load.Refusal(() => Load.Csv<One<string>>(bytes));
        Assert.That((error.Line, error.Column), Is.EqualTo((20_003L, "X")));
        Assert.That(error.Message, Does.Contain("set Encoding"));
    }

    [Test]
    public void A_byte_order_mark_overrules_the_setting() =>
        Assert.That(Load.Csv<Sale>("\uFEFF" + Clean, new() { Encoding = Encoding.Latin1 }), Is.EqualTo(Expected));

    [Test]
    public void A_separator_can_be_given() => Assert.That(Load.Csv<Sale>(Clean.Replace(',', '~'), new() { Separator = '~' }), Is.EqualTo(Expected));

    [Test]
    public void Gzip_may_have_several_members()
    {
        byte[] bytes = [.. Load.Gzip(Load.Utf8(Clean[..30])), .. Load.Gzip(Load.Utf8(Clean[30..]))];
        Assert.That(Load.Csv<Sale>(bytes), Is.EqualTo(Expected));
    }

    [Test]
    public void A_last_row_of_totals_is_neither_counted_nor_dropped_unasked()
    {
        const string Text = "Id,X\nTotal,1\nShell,2\nTOTAL:,3\n,\n";
        Assert.That(Load.Refusal(() => Load.Csv<One<int>>(Text)).Message, Does.Contain("line 4: the last row starts with 'TOTAL:'").And.Contain("Set SkipTotalRow"));
        Assert.That(Load.Show(Load.Csv<One<int>>(Text, new() { SkipTotalRow = true })), Is.EqualTo("1|2"));
        Assert.That(Load.Show(Load.Csv<One<int>>(Text, new() { SkipTotalRow = false })), Is.EqualTo("1|2|3"));
        Assert.That(Load.Csv<Sale>(Clean + ",Total,1247.06", new() { SkipTotalRow = true }), Is.EqualTo(Expected));
    }

    [Test]
    public void A_header_alone_is_no_rows() => Assert.That(Load.Csv<Sale>("City,Day,Amount"), Is.Empty);

    [Test]
    public void A_lone_column_may_have_decimal_commas() => Assert.That(Load.Show(Load.Csv<One<decimal>>("X\n1,5\n2\n")), Is.EqualTo("1.5|2"));

    [Test]
    public void The_machines_culture_changes_nothing([Values("de-DE", "tr-TR", "ar-SA", "sv-SE")] string name)
    {
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        try
        {
            culture = new(name);
        }
        catch (CultureNotFoundException)
        {
            // A machine without ICU has no cultures, so this one is made by hand.
            (culture.NumberFormat.NumberDecimalSeparator, culture.NumberFormat.NumberGroupSeparator, culture.NumberFormat.NegativeSign) = (",", ".", "~");
        }

        CultureInfo.CurrentCulture = culture;
        Assert.That(Load.Csv<Sale>(Clean.Replace("City", "CITY").Replace("2026-03-04", "4 MAR 2026")), Is.EqualTo(Expected));
        Assert.That(Load.Column<double>("-1.5|INF"), Is.EqualTo("-1.5|Infinity"));
        Assert.That(Load.Column<int>("-7|-1 000"), Is.EqualTo("-7|-1000"));
    }

    // Long enough for rows, quotes and line endings to fall across the edges of every buffer.
    [Test]
    public void Random_text_comes_back_exactly_and_its_lines_are_counted([Values(',', ';', '\t')] char separator)
    {
        Random random = Seeded.Random();
        string[] pieces = ["a", "é", "😀", "\"", "\"\"", ",", ";", "\t", " ", "\n", "\r", "\r\n", "NA", "007"];
        string[] endings = ["\n", "\r\n", "\r", "\r\r\n", "\n\n", "\r\r\r"];
        StringBuilder file = new($"Id{separator}X{separator}Ignored\n");
        List<string> expected = [];
        for (int i = 0; i < 12_000; i++)
        {
            expected.Add(Text());
            file.Append($"{i}{separator}{Cell(expected[^1])}{separator}{Cell(Text())}{endings[random.Next(endings.Length)]}");
        }

        Assert.That(Load.Csv<One<string>>(file.ToString()).Select(row => row.X ?? "").SequenceEqual(expected), "The text differs.");
        int line = file.ToString().Replace("\r\n", "\n").Count(c => c is '\r' or '\n') + 1;
        Assert.That(Load.Refusal(() => Load.Csv<Mark>($"{file}bad{separator}{separator}")).Line, Is.EqualTo(line));

        string Text() => string.Concat(random.GetItems(pieces, random.Next(5)));

        string Cell(string text) => text.Trim() == text && !text.StartsWith('"') && text.IndexOfAny([separator, '\r', '\n']) < 0 && random.Next(4) > 0
            ? text
            : $"\"{text.Replace("\"", "\"\"")}\"";
    }

    private static Encoding Page(int number) => CodePagesEncodingProvider.Instance.GetEncoding(number) ?? Encoding.GetEncoding(number);
}
