using System.Text.RegularExpressions;

namespace Grasshopper.Analyzers.Tests.Packaging;

/// <summary>A folder uses only those below it in the map of the code, which is read from the page for contributors.</summary>
public class LayerTests
{
    [TestCase("Grasshopper.Linq")]
    [TestCase("Grasshopper.Cluster")]
    public void Folders_depend_one_way(string project)
    {
        string section = Regex.Match(File.ReadAllText(Checkout.PathOf("docs", "contributing.md")), $@"### `{project}`\n(.*?)\n#", RegexOptions.Singleline).Groups[1].Value;
        string[] folders = [.. Regex.Matches(section, @"^\| `(\w+)` \|", RegexOptions.Multiline).Select(row => row.Groups[1].Value)];
        Assert.That(folders, Is.EquivalentTo(Directory.GetDirectories(Checkout.PathOf(project)).Select(Path.GetFileName).Except(["bin", "obj"])));

        IEnumerable<string> upward =
            from place in folders.Index()
            from file in Directory.GetFiles(Checkout.PathOf(project, place.Item), "*.cs", SearchOption.AllDirectories)
            from above in folders[..place.Index]
            where Regex.IsMatch(File.ReadAllText(file), $@"{project}\.{above}\b|(?<![\w.]){above}\.[A-Z]\w*\.")
            select $"{file} uses {above}";
        Assert.That(upward, Is.Empty);
    }
}
