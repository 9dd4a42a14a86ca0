namespace Grasshopper.Analyzers.Tests.Agreement;

/// <summary>The analyzer warns about a query with a filter exactly when Explain() says that it cannot hop.</summary>
public class CorpusTests
{
    private static readonly (string Heading, string Query)[] Corpus = [.. Read()];

    private BothSides[] _sides;

    private static IEnumerable<TestCaseData> Cases => Corpus.Select((entry, i) => new TestCaseData(i).SetArgDisplayNames(entry.Query));

    [OneTimeSetUp]
    public async Task Compile() => _sides = await BothSides.OfAsync([.. Corpus.Select(entry => entry.Query)]);

    [Test]
    public void The_corpus_is_large_and_has_each_kind()
    {
        Assert.That(Corpus.Select(entry => entry.Query).ToArray(), Is.Unique.And.Length.AtLeast(100));
        Assert.That(Corpus.Select(entry => entry.Heading).Distinct(), Is.EqualTo(["[hops]", "[cannot hop]", "[has no filter]"]));
    }

    [TestCaseSource(nameof(Cases))]
    public void The_analyzer_and_the_engine_agree(int index)
    {
        (string heading, BothSides sides) = (Corpus[index].Heading, _sides[index]);
        using (Assert.EnterMultipleScope())
        {
            Assert.That(sides.Rules.Count(id => id == "GH0001"), Is.EqualTo(heading == "[cannot hop]" ? 1 : 0), "Warnings from the analyzer");
            Assert.That(sides.CanHop(), Is.EqualTo(heading == "[hops]"), "CanHop from the engine");
        }
    }

    private static IEnumerable<(string, string)> Read()
    {
        string heading = null;
        foreach (string line in File.ReadLines(Path.Combine(AppContext.BaseDirectory, "Agreement", "Queries.txt")))
        {
            if (line.StartsWith('['))
            {
                heading = line;
            }
            else if (line.Length > 0 && !line.StartsWith('#'))
            {
                yield return (heading, line);
            }
        }
    }
}
