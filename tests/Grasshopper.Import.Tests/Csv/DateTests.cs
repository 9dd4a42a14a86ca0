namespace Grasshopper.Import.Tests.Csv;

public class DateTests
{
    [Test]
    public void A_date_that_can_mean_only_one_day_is_read([Values(
        "2026-03-04", "2026/3/4", "2026.03.04", "20260304", "4 Mar 2026", "04-MAR-2026", "04MAR2026", "March 4, 2026", "Mar. 4th 2026", "2026-Mar-04",
        "Wednesday, March 4, 2026", "2026-03-04 00:00:00", "2026-03-04T00:00:00.000Z")] string cell) =>
        Assert.That(Load.Column<DateOnly>(cell), Is.EqualTo("2026-03-04"));

    [TestCase("03/04/2026|25/04/2026", "2026-04-03|2026-04-25")]
    [TestCase("3/4/2026|4/25/2026", "2026-03-04|2026-04-25")]
    [TestCase("25.04.2026|03.04.2026", "2026-04-25|2026-04-03")]
    [TestCase("03-04-2026||2026-01-02|04-25-2026", "2026-03-04|null|2026-01-02|2026-04-25")]
    [TestCase("03/03/2026", "2026-03-03")]
    public void The_column_decides_the_order(string cells, string expected) => Assert.That(Load.Column<DateOnly?>(cells), Is.EqualTo(expected));

    [Test]
    public void A_column_that_leaves_the_order_open_names_the_setting() => Assert.That(
        Load.Refusal(() => Load.Column<DateOnly>("01/01/2026|03/04/2026|2026-12-25")).Message,
        Is.EqualTo("Cannot import the stream, line 3, column 'X': '03/04/2026' could be read with the day first or the month first, " +
            "and nothing in the column decides. Set DateOrder. The cube is unchanged."));

    [TestCase(DateOrder.DayMonthYear, "2005-04-03")]
    [TestCase(DateOrder.MonthDayYear, "2005-03-04")]
    [TestCase(DateOrder.YearMonthDay, "2003-04-05")]
    public void The_setting_decides(DateOrder order, string expected) =>
        Assert.That(Load.Column<DateOnly>("03/04/05", new() { DateOrder = order, TwoDigitYearMax = 2049 }), Is.EqualTo(expected));

    [Test]
    public void A_year_of_two_digits_needs_its_century()
    {
        Assert.That(Load.Refusal(() => Load.Column<DateOnly>("3/25/26")).Message, Does.Contain("Set TwoDigitYearMax"));
        CsvImportOptions options = new() { TwoDigitYearMax = 2030 };
        Assert.That(Load.Column<DateOnly>("3/25/30|3/4/31|04-Mar-26", options), Is.EqualTo("2030-03-25|1931-03-04|2026-03-04"));
        Assert.That(Load.Refusal(() => Load.Column<DateOnly>("26-03-04", options)).Message, Does.Contain("the day first or the year first"));
    }

    [TestCase("25/04/2026|04/25/2026", "It has the month first, but '25/04/2026' on line 2 has the day first")]
    [TestCase("2026-02-30", "no such date")]
    [TestCase("13/13/2026", "no such date")]
    [TestCase("0000-01-01", "no such date")]
    [TestCase("46085", "A bare number")]
    [TestCase("2026-03", "Write it like")]
    [TestCase("March 2026", "Write it like")]
    [TestCase("4 March", "Write it like")]
    [TestCase("2026-03-04 10:00", "It has a time of day")]
    public void A_refusal_says_why(string cells, string reason) => Assert.That(Load.Refusal(() => Load.Column<DateOnly>(cells)).Message, Does.Contain(reason));

    [TestCase("2026-03-04", "2026-03-04 00:00:00")]
    [TestCase("2026-03-04T15:30", "2026-03-04 15:30:00")]
    [TestCase("2026-03-04 15:30:10,123456700", "2026-03-04 15:30:10.1234567")]
    [TestCase("3/25/2026 3:30:10 PM|3/4/2026, 12:05 a.m.|3/4/2026 12pm", "2026-03-25 15:30:10|2026-03-04 00:05:00|2026-03-04 12:00:00")]
    [TestCase("20260304T153010Z|20260304153010", "2026-03-04 15:30:10Z|2026-03-04 15:30:10")]
    [TestCase("Wed, 04 Mar 2026 15:30:10 GMT", "2026-03-04 15:30:10Z")]
    [TestCase("2026-03-04 00:30:00+02", "2026-03-03 22:30:00Z")]
    public void A_DateTime_is_in_UTC_if_it_has_an_offset_and_never_local(string cells, string expected) =>
        Assert.That(Load.Column<DateTime>(cells), Is.EqualTo(expected));

    [TestCase("2026-03-04T15:30:00-05:30", "2026-03-04 15:30:00-05:30")]
    [TestCase("2026-03-04 15:30:00 +0100", "2026-03-04 15:30:00+01:00")]
    [TestCase("2026-03-04 15:30 UTC+2", "2026-03-04 15:30:00+02:00")]
    public void A_DateTimeOffset_keeps_its_offset(string cell, string expected) => Assert.That(Load.Column<DateTimeOffset>(cell), Is.EqualTo(expected));

    [TestCase("2026-03-04 15:30", "no offset")]
    [TestCase("2026-03-04 15:30 CST", "only Z, UTC, GMT or an offset")]
    [TestCase("2026-03-04 15:30+15:00", "out of range")]
    [TestCase("0001-01-01 00:00+01:00", "out of range")]
    [TestCase("2026-03-04 24:00Z", "Write a time like")]
    [TestCase("2026-03-04 23:59:60Z", "Write a time like")]
    [TestCase("2026-03-04 13:00 PM Z", "Write a time like")]
    [TestCase("2026-03-04 15:30:00.123456789Z", "AllowRounding")]
    public void A_time_is_never_guessed(string cell, string reason) => Assert.That(Load.Refusal(() => Load.Column<DateTimeOffset>(cell)).Message, Does.Contain(reason));

    [Test]
    public void Times_of_day_are_read() => Assert.That(
        Load.Column<TimeOnly>("9:05|23:59:59.999999999|12:00 AM|7 pm", new() { AllowRounding = true }), Is.EqualTo("09:05:00|23:59:59.9999999|00:00:00|19:00:00"));

    [TestCase("36:15:00|1.12:15:00|1 day 12:15:00|P1DT12H15M|36:15", "1.12:15:00|1.12:15:00|1.12:15:00|1.12:15:00|1.12:15:00")]
    [TestCase("-1:00|-1 day, 23:00:00|-1 days +23:00:00|-PT1H", "-01:00:00|-01:00:00|-01:00:00|-01:00:00")]
    [TestCase("3 days|PT0.5S|-10675199.02:48:05.4775808", "3.00:00:00|00:00:00.5000000|-10675199.02:48:05.4775808")]
    public void Durations_are_read(string cells, string expected) => Assert.That(Load.Column<TimeSpan>(cells), Is.EqualTo(expected));

    [Test]
    public void What_is_no_duration_is_refused([Values("90", "1.5", "P1M", "P", "1:75", "10675200.00:00:00")] string cell) =>
        Assert.That(Load.Refusal(() => Load.Column<TimeSpan>(cell)).Message, Does.Contain($"expected TimeSpan for X, but found '{cell}'"));

    // Far more rows wait than a spool keeps in memory, and the second column starts to wait while the first still does.
    [Test]
    public void The_last_row_can_decide_for_all_before_it()
    {
        const int Count = 40_000;
        string rows = string.Concat(Enumerable.Range(0, Count).Select(i => $"c{i};{(i == Count / 2 ? 25 : 3)}/04/2026;{(i < 100 ? "7" : "1.234")}\n"));
        List<Sale> sales = Load.Csv<Sale>(Load.Gzip(Load.Utf8($"City;Day;Amount\n{rows}last;1/2/2026;0,5\nafter;2/1/2026;2.000\n")));

        Assert.That(sales.Take(Count).SequenceEqual(
            Enumerable.Range(0, Count).Select(i => new Sale($"c{i}", new(2026, 4, i == Count / 2 ? 25 : 3), i < 100 ? 7 : 1234))));
        Assert.That(sales.Skip(Count), Is.EqualTo(new Sale[] { new("last", new(2026, 2, 1), 0.5m), new("after", new(2026, 1, 2), 2000) }));
    }

    [Test]
    public void Each_column_has_its_own_format_and_its_own_wait() => Assert.That(
        Load.Csv<Trip>("Out,Back\n3/4/2026,2026-01-01\n25/4/2026,2026-01-01\n5/4/2026,3/4/2026\n6/4/2026,4/25/2026\n")[2],
        Is.EqualTo(new Trip(new(2026, 4, 5), new(2026, 3, 4))));

    [Test]
    public void A_row_that_waited_keeps_its_line() =>
        Assert.That(Load.Refusal(() => Load.Csv<Sale>("City,Day,Amount\na,3/4/2026,1\n\n\"b\nc\",3/4/2026,x\nd,25/4/2026,1\n")).Line, Is.EqualTo(5));

    private sealed record Trip(DateOnly Out, DateOnly Back);
}
