namespace Grasshopper.Import.Tests.Columnar;

/// <summary>Single values, as DuckDB writes them.</summary>
public class ValueTests
{
    private const string EveryColumn = """
        SELECT true flag, 'x' letter, (-128)::TINYINT i8, 255::UTINYINT u8, (-32768)::SMALLINT i16, 65535::USMALLINT u16, (-2147483648)::INT i32,
          4294967295::UINTEGER u32, (-9223372036854775808)::BIGINT i64, 18446744073709551615::UBIGINT u64, 'small'::ENUM('small', 'other') size,
          0.1::FLOAT f32, 1e308 f64, 3.10 money, 'hé' AS text, '00112233-4455-6677-8899-aabbccddeeff'::UUID id, DATE '0001-01-01' AS day,
          TIME '23:59:59' AS time, TIMESTAMP '1969-12-31 23:59:59.5' AS at, TIMESTAMPTZ '2026-03-04 10:00:00+02' stamp, INTERVAL '1 day 02:03:04' span
        """;

    [Test]
    public void Every_column_type_is_read_into_a_cube()
    {
        using Cube<EveryType> cube = Cube.Create<EveryType>();
        cube.ImportParquet(new MemoryStream(Duck.Parquet(EveryColumn)));
        EveryType row = cube.Single();
        Assert.That(row, Is.EqualTo(new EveryType(
            true, 'x', sbyte.MinValue, byte.MaxValue, short.MinValue, ushort.MaxValue, int.MinValue, uint.MaxValue, long.MinValue, ulong.MaxValue, Size.Small,
            0.1f, 1e308, 3.10m, "hé", new("00112233-4455-6677-8899-aabbccddeeff"), DateOnly.MinValue, new(23, 59, 59), new(1969, 12, 31, 23, 59, 59, 500),
            new(2026, 3, 4, 8, 0, 0, TimeSpan.Zero), new(1, 2, 3, 4))));

        List<EveryNullable> rows = Load.Parquet<EveryNullable>(Duck.Parquet($"FROM ({EveryColumn} UNION ALL BY NAME SELECT NULL flag) ORDER BY flag"));
        Assert.That(rows[0].ToString().Replace(nameof(EveryNullable), nameof(EveryType)), Is.EqualTo(row.ToString()));
        Assert.That(typeof(EveryNullable).GetProperties().Select(property => property.GetValue(rows[1])), Has.All.Null);
    }

    [TestCase("TIMESTAMP_S '1969-12-31 23:59:58'", "1969-12-31 23:59:58")]
    [TestCase("TIMESTAMP_MS '1969-12-31 23:59:58.123'", "1969-12-31 23:59:58.123")]
    [TestCase("TIMESTAMP '9999-12-31 23:59:59.999999'", "9999-12-31 23:59:59.999999")]
    [TestCase("TIMESTAMP_NS '1969-12-31 23:59:58.1234567'", "1969-12-31 23:59:58.1234567")]
    [TestCase("TIMESTAMPTZ '2026-03-04 10:00:00+02'", "2026-03-04 08:00:00Z")]
    [TestCase("DATE '2026-03-04'", "2026-03-04 00:00:00")]
    public void Each_timestamp_unit_is_read_and_never_as_local_time(string value, string expected) => Assert.That(Read<DateTime>(value), Is.EqualTo(expected));

    [TestCase("-12.50::DECIMAL(4, 2)", "-12.50")]
    [TestCase("'-0.123456789012345678'::DECIMAL(18, 18)", "-0.123456789012345678")]
    [TestCase("'-7922816251426433759354395.0335'::DECIMAL(38, 4)", "-7922816251426433759354395.0335")]
    [TestCase("'123456789012345.5'::DECIMAL(38, 18)", "123456789012345.50000000000000")]
    [TestCase("0.30000000000000004::DOUBLE", "0.30000000000000004")]
    [TestCase("0.1::FLOAT", "0.1")]
    [TestCase("18446744073709551615::UBIGINT", "18446744073709551615")]
    public void Decimals_are_exact(string value, string expected) => Assert.That(Read<decimal>(value), Is.EqualTo(expected));

    [Test]
    public void A_value_that_fits_is_converted()
    {
        Assert.That(Read<byte>("255::BIGINT"), Is.EqualTo("255"));
        Assert.That(Read<int>("-3::DOUBLE"), Is.EqualTo("-3"));
        Assert.That(Read<long>("12.00"), Is.EqualTo("12"));
        Assert.That(Read<double>("'0.12345678901234567890123456789012'::DECIMAL(38, 32)"), Is.EqualTo("0.12345678901234568"));
        Assert.That(Read<float>("'nan'::DOUBLE"), Is.EqualTo("NaN"));
        Assert.That(Read<bool>("1"), Is.EqualTo("True"));
        Assert.That(Read<Size>("5"), Is.EqualTo("ExtraLarge"));
        Assert.That(Read<DateOnly>("TIMESTAMP '2026-03-04'"), Is.EqualTo("2026-03-04"));
        Assert.That(Read<TimeSpan>("TIME '01:02:03.5'"), Is.EqualTo("01:02:03.5000000"));
        Assert.That(Read<DateOnly?>("NULL"), Is.EqualTo("null"));
    }

    [Test]
    public void A_value_that_does_not_fit_is_refused()
    {
        Refuses<int>("2147483648", "expected int for X, but found '2147483648'. It is out of range");
        Refuses<uint>("-1", "out of range");
        Refuses<long>("9223372036854775808::UBIGINT", "out of range");
        Refuses<long>("9223372036854775808::DOUBLE", "out of range");
        Refuses<int>("1.5", "not a whole number");
        Refuses<int>("'nan'::DOUBLE", "not a whole number");
        Refuses<float>("1e300", "out of range");
        Refuses<double>("9007199254740993", "AllowRounding");
        Refuses<decimal>("'inf'::DOUBLE", "out of range");
        Refuses<decimal>("1e30::DECIMAL(38, 0)", "out of range");
        Refuses<decimal>("'0.12345678901234567890123456789012'::DECIMAL(38, 32)", "AllowRounding");
        Refuses<bool>("2", "Only 0 and 1");
        Refuses<Size>("2", "Its members are");
        Refuses<char>("'ab'", "found 'ab'");
        Refuses<string>("'\\xFF'::BLOB", "not text in UTF-8");
        Refuses<DateOnly>("'infinity'::DATE", "out of range");
        Refuses<DateOnly>("TIMESTAMP '2026-03-04 10:00:00'", "found '2026-03-04T10:00:00.0000000'. It has a time of day");
        Refuses<DateTime>("'infinity'::TIMESTAMP", "out of range");
        Refuses<DateTime>("TIMESTAMP '10000-01-01'", "out of range");
        Refuses<DateTime>("TIMESTAMP_NS '2026-03-04 10:00:00.123456789'", "AllowRounding");
        Refuses<DateTimeOffset>("TIMESTAMP '2026-03-04'", "no offset");
        Refuses<TimeOnly>("TIME '24:00:00'", "out of range");
        Refuses<TimeSpan>("INTERVAL 1 MONTH", "months");
        Refuses<int>("NULL::INT", "found null. Declare X as int?");
        Refuses<int>("'12'", "The column holds string");
    }

    [Test]
    public void Nanoseconds_can_be_cut_off() => Assert.That(
        Read<DateTime>("TIMESTAMP_NS '1969-12-31 23:59:59.999999999'", new() { AllowRounding = true }), Is.EqualTo("1969-12-31 23:59:59.9999999"));

    [Test]
    public void A_string_takes_null_only_if_it_is_declared_to() => Assert.That(
        Load.Refusal(() => Load.Parquet<Sale>(Duck.Parquet("SELECT NULL::TEXT city, DATE '2026-03-04' AS day, 1 amount"))).Message, Does.Contain("Declare City as string?"));

    private static string Read<T>(string value, ParquetImportOptions? options = null) => Load.Show(Load.Parquet<One<T>>(Duck.Parquet($"SELECT {value} AS x"), options));

    private static void Refuses<T>(string value, string reason) =>
        Assert.That(Load.Refusal(() => Read<T>(value)).Message, Does.Contain("row 1, column 'x'").And.Contain(reason), value);
}
