namespace Grasshopper.Import.Tests.Csv;

public class HeaderTests
{
    [TestCase("Cost Total $")]
    [TestCase("cost_total")]
    [TestCase("COST-TOTAL")]
    [TestCase("\"Cost,\r\ntotal\"")]
    public void A_header_matches_whatever_its_case_and_punctuation(string header) =>
        Assert.That(Load.Csv<Bill>($"Id,{header}\n1,5\n").Single().CostTotal, Is.EqualTo(5));

    [Test]
    public void An_accent_matches_in_either_Unicode_form() => Assert.That(Load.Csv<Accented>("anne\u0301e\n2026\n").Single().Année, Is.EqualTo(2026));

    [Test]
    public void A_name_can_be_mapped_by_hand() =>
        Assert.That(Load.Csv<Bill>("CostTotal;Betrag (€)\n1;2\n", new() { Columns = { ["CostTotal"] = "betrag" } }).Single().CostTotal, Is.EqualTo(2));

    [Test]
    public void A_mapping_of_no_member_is_refused() => Assert.That(
        () => Load.Csv<Bill>("Betrag\n1\n", new() { Columns = { ["Betrag"] = "CostTotal" } }),
        Throws.ArgumentException.With.Message.Contains("must be a member of the row type (CostTotal)"));

    [Test]
    public void The_closest_of_two_headers_wins() => Assert.That(Load.Csv<One<int>>("X %,x\n1,2\n").Single().X, Is.EqualTo(2));

    [TestCase("X %,X $")]
    [TestCase("X,X")]
    public void Two_headers_that_match_equally_are_refused(string header) =>
        Assert.That(Load.Refusal(() => Load.Csv<One<int>>($"{header}\n1,2\n")).Message, Does.Contain("X matches more than one column").And.Contain("Columns"));

    [Test]
    public void A_missing_column_lists_the_headers_found() => Assert.That(
        Load.Refusal(() => Load.Csv<Sale>("Sales, 2026\nTown;Day;Sum\nOslo;2026-03-04;1,5\n")).Message,
        Is.EqualTo("Cannot import the stream, line 2: there is no column for City, Amount. The headers found are 'Town', 'Day', 'Sum'. " +
            "To map a member to a header, set Columns. The cube is unchanged."));

    [TestCase("Report\na;b\n1,5,5;2\n")]
    [TestCase("\"a\";\"b\"\n\"1\";\"2\"\n")]
    public void Headers_are_listed_even_if_none_matches(string text) =>
        Assert.That(Load.Refusal(() => Load.Csv<Sale>(text)).Message, Does.Contain("The headers found are 'a', 'b'."));

    [Test]
    public void Classes_and_structs_are_filled_and_computed_members_are_not()
    {
        Assert.That(Load.Csv<Settable>("field,property\n1,2\n").Single().Sum, Is.EqualTo(3));
        Assert.That(Load.Csv<(int, string)>("item 1,item 2\n1,a\n").Single(), Is.EqualTo((1, "a")));
    }

    [Test]
    public void A_type_without_columns_is_refused() =>
        Assert.That(() => Load.Csv<int>("X\n1\n"), Throws.TypeOf<CubeSchemaException>().With.Message.Contains("no member that a file could fill"));

    private sealed record Bill(int CostTotal);

    private sealed record Accented(int Année);

    private sealed class Settable
    {
        public int Field = -1;

        public int Property { get; set; }

        public int Sum => Field + Property;
    }
}
