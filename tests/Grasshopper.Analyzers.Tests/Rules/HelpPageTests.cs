using System.Text.RegularExpressions;

namespace Grasshopper.Analyzers.Tests.Rules;

public partial class HelpPageTests
{
    private static IEnumerable<string> Ids => Descriptors.Select(rule => rule.Id);

    private static IEnumerable<DiagnosticDescriptor> Descriptors => Compiler.Analyzers.SelectMany(analyzer => analyzer.SupportedDiagnostics);

    [Test]
    public void Each_page_is_a_rules() => Assert.That(
        Directory.GetFiles(Checkout.PathOf("docs", "rules")).Select(Path.GetFileNameWithoutExtension), Is.EquivalentTo(Ids.Append("README")));

    [TestCaseSource(nameof(Ids))]
    public void The_page_and_the_index_match_the_descriptor(string id)
    {
        DiagnosticDescriptor rule = Descriptors.Single(descriptor => descriptor.Id == id);
        Assert.That(Read(id), Does.StartWith($"# {id}: {rule.Title}\n\nSeverity: {rule.DefaultSeverity}. Category: {rule.Category}."));
        Assert.That(Read("README"), Does.Contain($"| [{id}]({id}.md) | {rule.DefaultSeverity} | {rule.Title} |"));
    }

    [TestCaseSource(nameof(Ids))]
    public async Task The_examples_trip_the_rule_just_where_they_say(string id)
    {
        string[] examples = [.. Example().Matches(Read(id)).Select(example => example.Groups[1].Value)];
        Assert.That(examples, Has.Some.Contains("// " + id));
        foreach (string example in examples)
        {
            // A page's types follow its statements. The index declares the Sale that the pages share.
            string source = "using System.Linq.Expressions; using Grasshopper.Linq; using Cube<Sale> cube = Cube.Create<Sale>();\n"
                + example + Example().Match(Read("README")).Groups[1].Value;
            Diagnostic[] found = await Compiler.Compile(source).WithOptions(Compiler.Options.WithOutputKind(OutputKind.ConsoleApplication)).WithoutErrors().AnalyzeAsync();
            Assert.That(
                found.Select(report => (report.Line(), report.Id)),
                Is.EqualTo(source.Split('\n').Index().Where(line => line.Item.Contains("// " + id)).Select(line => (line.Index, id))),
                example);
        }
    }

    private static string Read(string page) => File.ReadAllText(Checkout.PathOf("docs", "rules", page + ".md")).ReplaceLineEndings("\n");

    [GeneratedRegex("```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Example();
}
