namespace Grasshopper.Import.Tests.Csv;

public class CellTests
{
    private const string Header = "Flag,Letter,I8,U8,I16,U16,I32,U32,I64,U64,Size,F32,F64,Money,Text,Id,Day,Time,At,Stamp,Span\n";

    private const string Values = "true,x,-128,255,-32768,65535,-2147483648,4294967295,-9223372036854775808,18446744073709551615,Small,0.1,1e308,3.10,hi," +
        "00112233-4455-6677-8899-aabbccddeeff,0001-01-01,23:59:59,9999-12-31 23:59:59.9999999,2026-03-04T10:00+02:00,1.02:03:04\n";

    [Test]
    public void Every_column_type_is_read_into_a_cube()
    {
        using Cube<EveryType> cube = Cube.Create<EveryType>();
        cube.ImportCsv(new MemoryStream(Load.Utf8(Header + Values)));
        EveryType row = cube.Single();
        Assert.That(row, Is.EqualTo(new EveryType(
            true, 'x', sbyte.MinValue, byte.MaxValue, short.MinValue, ushort.MaxValue, int.MinValue, uint.MaxValue, long.MinValue, ulong.MaxValue, Size.Small,
            0.1f, 1e308, 3.10m, "hi", new("00112233-4455-6677-8899-aabbccddeeff"), DateOnly.MinValue, new(23, 59, 59), DateTime.MaxValue,
            new(2026, 3, 4, 10, 0, 0, TimeSpan.FromHours(2)), new(1, 2, 3, 4))));

        List<EveryNullable> rows = Load.Csv<EveryNullable>(Header + Values + "NA" + new string(',', 20));
        Assert.That(rows[0].ToString().Replace(nameof(EveryNullable), nameof(EveryType)), Is.EqualTo(row.ToString()));
        Assert.That(typeof(EveryNullable).GetProperties().Select(property => property.GetValue(rows[1])), Has.All.Null);
    }

    [Test]
    public void Text_stays_as_it_is()
    {
        const string Cells = "00420|NA|NULL|-|1,234|03/04/2026|TRUE| in quotes |a\r\nb\nc|=1+1";
        Assert.That(Load.Column<string>(Cells), Is.EqualTo(Cells));
    }

    [Test]
    public void An_empty_cell_is_null_only_in_a_nullable_string() =>
        Assert.That(Load.Csv<Texts>("Id,Plain,Optional\n1,,\n2,NA,NA\n"), Is.EqualTo(new Texts[] { new("", null), new("NA", "NA") }));

    [Test]
    public void Missing_values_have_many_spellings([Values("", " ", "NA", "n/a", "#N/A", "NULL", "null", "\\N", "None", "NaN", "-", "—", "?")] string cell)
    {
        Assert.That(Load.Column<int?>(cell), Is.EqualTo("null"));
        Assert.That(Load.Column<DateOnly?>(cell), Is.EqualTo("null"));
        Assert.That(Load.Refusal(() => Load.Column<int>(cell)).Message, Does.Contain("Declare X as int? to allow missing values"));
    }

    [Test]
    public void More_spellings_can_be_given()
    {
        CsvImportOptions options = new() { MissingValues = ["-999", "\\N"] };
        Assert.That(Load.Column<int?>("-999|NA|999", options), Is.EqualTo("null|null|999"));
        Assert.That(Load.Csv<Texts>("Plain,Optional\nNA,\\N\n", options).Single(), Is.EqualTo(new Texts("NA", null)));
    }

    [Test]
    public void Booleans_have_many_spellings()
    {
        Assert.That(Load.Column<bool>("true|TRUE|t|Yes|y|1|on|WAHR").Split('|'), Has.All.EqualTo("True"));
        Assert.That(Load.Column<bool>("false|False|F|no|N|0|off|FAUX").Split('|'), Has.All.EqualTo("False"));
        Assert.That(Load.Refusal(() => Load.Column<bool>("2")).Message, Does.Contain("expected bool for X, but found '2'"));
    }

    [Test]
    public void An_enum_takes_its_names_and_numbers()
    {
        Assert.That(Load.Column<Size?>("small|Extra large|EXTRA_LARGE|5|None|NA"), Is.EqualTo("Small|ExtraLarge|ExtraLarge|ExtraLarge|None|null"));
        Assert.That(Load.Column<Access>("read, write|3|0"), Is.EqualTo("Read, Write|Read, Write|0"));
        Assert.That(Load.Refusal(() => Load.Column<Access>("4")).Message, Does.Contain("Its members are Read, Write"));
    }

    [Test]
    public void An_enum_takes_nothing_else([Values("2", "Huge", "Small-", "Small, ExtraLarge")] string cell) =>
        Assert.That(Load.Refusal(() => Load.Column<Size>(cell)).Message, Does.Contain("Its members are None, Small, ExtraLarge"));

    [Test]
    public void A_char_is_one_character()
    {
        Assert.That(Load.Column<char?>("a|-|?| ||NA"), Is.EqualTo("a|-|?| |null|null"));
        Assert.That(Load.Refusal(() => Load.Column<char>("ab")).Message, Does.Contain("expected char"));
    }

    [Test]
    public void Random_cells_are_read_or_refused_and_never_crash()
    {
        Random random = Seeded.Random();
        string[] pieces = ["0", "1", "12", "31", "99", "234", "2026", "20260304", "99999999999999999999", "-", "+", "/", ".", ",", ":", " ", "T", "P", "Z", "e", "Mar", "pm", "(", ")", "$", " days"];
        CsvImportOptions[] options = [new(), new() { TwoDigitYearMax = 100 }];
        Func<string, CsvImportOptions, char, string>[] readers = [Load.Column<int>, Load.Column<decimal>, Load.Column<double>, Load.Column<DateTime>, Load.Column<TimeSpan>];
        int read = 0;
        for (int i = 0; i < 1000; i++)
        {
            string cell = string.Concat(random.GetItems(pieces, random.Next(1, 7)));
            try
            {
                readers[i % readers.Length](cell, options[i % 2], ';');
                read++;
            }
            catch (CubeImportException error)
            {
                Assert.That(error.Message, Does.Contain("line 2, column 'X'"), cell);
            }
        }

        Assert.That(read, Is.InRange(1, 999));
    }

    private sealed record Texts(string Plain, string? Optional);
}
