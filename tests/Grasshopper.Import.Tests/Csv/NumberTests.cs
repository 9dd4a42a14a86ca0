namespace Grasshopper.Import.Tests.Csv;

public class NumberTests
{
    [TestCase("1|-2|+3|007", "1|-2|3|7")]
    [TestCase("1.50|.5|5.", "1.50|0.5|5")]
    [TestCase("1,50|,5", "1.50|0.5")]
    [TestCase("1,234|1,234.5", "1234|1234.5")]
    [TestCase("1,234|1.234,5", "1.234|1234.5")]
    [TestCase("1.234|1.234.567", "1234|1234567")]
    [TestCase("1.234|0.125", "1.234|0.125")]
    [TestCase("1,234|1234,567", "1.234|1234.567")]
    [TestCase("1 234,5|1\u00A0234|1\u202F234\u202F567", "1234.5|1234|1234567")]
    [TestCase("1'234.5|1’234", "1234.5|1234")]
    [TestCase("12,34,567.5", "1234567.5")]
    [TestCase("(1.5)|1.5-|\u22121.5|- 1.5", "-1.5|-1.5|-1.5|-1.5")]
    [TestCase("$1,234.50|-$5|$-5|($5)|$ (5)|5", "1234.50|-5|-5|-5|-5|5")]
    [TestCase("1,5 €|-2€", "1.5|-2")]
    [TestCase("1.5e3|1E-2|1.234E+3", "1500|0.01|1234")]
    [TestCase("79228162514264337593543950335|0.1000000000000000000000000000000", "79228162514264337593543950335|0.1000000000000000000000000000")]
    public void Decimals_are_read(string cells, string expected) => Assert.That(Load.Column<decimal>(cells), Is.EqualTo(expected));

    [Test]
    public void What_is_no_number_is_refused([Values(
        "abc", "1,23,4", "12 34", "1.2.3", "1,234 567 890", "0,123.5", "1234,567.5", "1e", "e5", "--1", "-1-", "(-1)", "$$1", "$", "()", "0x10", "1_000", "١٢", "1-2", "Inf")] string cell) =>
        Assert.That(Load.Refusal(() => Load.Column<decimal>(cell)).Message, Does.Contain($"expected decimal for X, but found '{cell}'"));

    [TestCase("12%", "percentage")]
    [TestCase("$1|€1", "Earlier cells are in $")]
    [TestCase("79228162514264337593543950336", "out of range")]
    [TestCase("0.12345678901234567890123456789012", "AllowRounding")]
    [TestCase("1e-40", "AllowRounding")]
    [TestCase("1.5|1,5", "It has a decimal comma, but '1.5' on line 2 has a decimal point")]
    [TestCase("1,234|1,5|1,234.5", "It has a decimal point, but '1,5' on line 3 has a decimal comma")]
    public void A_refusal_says_why(string cells, string reason) => Assert.That(Load.Refusal(() => Load.Column<decimal>(cells)).Message, Does.Contain(reason));

    [TestCase("7|1,234|12,500", ';')]
    [TestCase("7|1.234|12.500", ';')]
    [TestCase("7|1.234", '\t')]
    [TestCase("7|1,234", ',')]
    [TestCase("7|1.234|1,234", ',')]
    public void A_column_that_leaves_the_separator_open_names_the_setting(string cells, char separator)
    {
        CubeImportException error = Load.Refusal(() => Load.Column<decimal>(cells, separator: separator));
        Assert.That(error.Message, Does.Contain("line 3, column 'X'").And.Contain("a decimal point or a decimal comma").And.Contain("Set DecimalSeparator"));
    }

    [Test]
    public void The_setting_decides_and_binds()
    {
        Assert.That(Load.Column<decimal>("1,234", new() { DecimalSeparator = ',' }), Is.EqualTo("1.234"));
        Assert.That(Load.Column<decimal>("1,234", new() { DecimalSeparator = '.' }), Is.EqualTo("1234"));
        Assert.That(Load.Refusal(() => Load.Column<decimal>("1,5", new() { DecimalSeparator = '.' })).Message, Does.Contain("DecimalSeparator says a decimal point"));
    }

    [Test]
    public void Between_commas_a_point_is_decimal_unless_the_column_shows_otherwise()
    {
        Assert.That(Load.Column<decimal>("1.234|2.500", separator: ','), Is.EqualTo("1.234|2.500"));
        Assert.That(Load.Column<decimal>("1.234|2,5", separator: ','), Is.EqualTo("1234|2.5"));
    }

    [TestCase("A,B\n1.234,\"2,5\"\n")]
    [TestCase("A,B\n1.234,2\n7,\"1.000,50\"\n")]
    public void A_decimal_comma_in_another_column_puts_that_point_in_doubt(string text) =>
        Assert.That(Load.Refusal(() => Load.Csv<Two>(text)).Message, Does.Contain("line 2, column 'A'").And.Contain("Set DecimalSeparator"));

    [Test]
    public void The_type_of_an_integer_member_decides_nothing([Values("1,234", "1.234", "1.000|2.000")] string cells, [Values(',', ';')] char separator)
    {
        Assert.That(Load.Refusal(() => Load.Column<int>(cells, separator: separator)).Message, Does.Contain("Set DecimalSeparator"));
        Assert.That(Load.Column<int>(cells, new() { DecimalSeparator = cells.Contains('.') ? ',' : '.' }, separator), Is.EqualTo(cells.Replace(",", "").Replace(".", "")));
    }

    [TestCase("1,000|1,234,567", "1000|1234567")]
    [TestCase("1.234|12,0", "1234|12")]
    [TestCase("3.0|1e+05|-0|2,147,483,647", "3|100000|0|2147483647")]
    public void Integers_are_read(string cells, string expected) => Assert.That(Load.Column<int>(cells), Is.EqualTo(expected));

    [TestCase("1.5", "not a whole number")]
    [TestCase("1.00000000000000000000000000000000001", "not a whole number")]
    [TestCase("9223372036854775808", "out of range")]
    [TestCase("1.23457E+15", "last digits are lost")]
    public void An_integer_is_exact(string cells, string reason) => Assert.That(Load.Refusal(() => Load.Column<long>(cells)).Message, Does.Contain(reason));

    [Test]
    public void Small_types_keep_their_range()
    {
        Assert.That(Load.Refusal(() => Load.Column<byte>("256")).Message, Does.Contain("expected byte").And.Contain("out of range"));
        Assert.That(Load.Refusal(() => Load.Column<ulong>("-1")).Message, Does.Contain("out of range"));
        Assert.That(Load.Refusal(() => Load.Column<float>("1e39")).Message, Does.Contain("out of range"));
    }

    [Test]
    public void Floats_have_their_special_values() =>
        Assert.That(Load.Column<double?>("nan|-inf|Infinity|∞|-0|NA|4,9e-324"), Is.EqualTo("NaN|-Infinity|Infinity|Infinity|-0|null|5E-324"));

    [Test]
    public void Rounding_can_be_allowed() =>
        Assert.That(Load.Column<decimal>("0.12345678901234567890123456789012", new() { AllowRounding = true }), Is.EqualTo("0.1234567890123456789012345679"));

    [Test]
    public void Any_double_comes_back_from_its_text()
    {
        Random random = Seeded.Random();
        string cells = Load.Show(Enumerable.Range(0, 2000).Select(_ => new One<double>(BitConverter.Int64BitsToDouble(random.NextInt64(long.MinValue, long.MaxValue)))));
        Assert.That(Load.Column<double>(cells), Is.EqualTo(cells));
        Assert.That(Load.Column<double>(cells.Replace('.', ',')), Is.EqualTo(cells));
    }

    private sealed record Two(decimal A, decimal B);
}
