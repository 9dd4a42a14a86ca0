using System.IO.Compression;
using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace Grasshopper.Analyzers.Tests.Packaging;

/// <summary>Packs the libraries, and uses the packages from a project outside the checkout.</summary>
[Category("Packaging")]
public class PackageTests
{
    private const string Faster = "Grasshopper.Storage.Faster";

    private const string Program = """
        using Grasshopper.Linq;
        using Grasshopper.Storage.Faster;

        using (Cube<Sale> cube = FasterCube.Open<Sale>("sales.cube"))
        {
            cube.AddRange([new("Oslo", 1), new("Oslo", 20), new("Rome", 300)]);
        }

        using Cube<Sale> reopened = FasterCube.Open<Sale>("sales.cube");
        Console.WriteLine($"Oslo {reopened.Where(r => r.City == "Oslo").Sum(r => r.Amount)}");
        Console.WriteLine($"Large {reopened.Count(r => r.Amount > 5)}");

        // These calls are ambiguous if FASTER's System.Linq.Async reaches the compiler.
        List<decimal> amounts = await reopened.StreamAsync().Select(r => r.Amount).Where(amount => amount > 100).ToListAsync();
        Console.WriteLine($"Streamed {amounts.Single()}");

        record Sale([Dimension] string City, decimal Amount);
        """;

    // No cache can hold a version that has never existed.
    private readonly string _version = $"0.0.0-test{Guid.NewGuid():N}";
    private string _root;
    private string _buildOutput;

    private string Feed => Path.Combine(_root, "feed");

    private string Artifacts => Path.Combine(_root, "artifacts");

    private string App => Path.Combine(_root, "app");

    [OneTimeSetUp]
    public async Task PackAndBuild()
    {
        _root = Directory.CreateTempSubdirectory("grasshopper-").FullName;

        // The artifacts path keeps this build out of the checkout's bin and obj, which other tests are using.
        string[] options = ["--output", Feed, "--artifacts-path", Artifacts, "--disable-build-servers", $"-p:Version={_version}", "-p:RunAnalyzers=false", "-p:NuGetAudit=false"];
        await Dotnet.RunAsync(Checkout.PathOf(), ["pack", Faster, .. options]);
        await Dotnet.RunAsync(Checkout.PathOf(), ["pack", "Grasshopper.Linq", "--no-build", .. options]);

        Directory.CreateDirectory(App);
        WriteProject();
        _buildOutput = await Dotnet.RunAsync(App, "build", "--disable-build-servers", "--packages", Path.Combine(_root, "packages"), "--output", "out", "-tl:off");
    }

    [OneTimeTearDown]
    public void Clean() => Directory.Delete(_root, recursive: true);

    [Test]
    public void The_compiler_warns_about_the_query_that_cannot_hop_and_about_nothing_else() => Assert.That(
        _buildOutput.Split('\n').Where(line => line.Contains(": warning ")).ToArray(),
        Is.Not.Empty.And.All.Contains("Program.cs(11,48): warning GH0001: No filter of this query can hop: 'r.Amount > 5'"));

    [Test]
    public async Task The_program_queries_a_durable_cube() => Assert.That(
        (await Dotnet.RunAsync(App, Path.Combine("out", "App.dll"))).ReplaceLineEndings("\n"), Is.EqualTo("Oslo 21\nLarge 2\nStreamed 300\n"));

    [Test]
    public void The_compiler_is_given_none_of_the_dependencies() => Assert.That(
        File.ReadLines(Path.Combine(App, "references.txt")).Where(package => package.Length > 0), Is.EquivalentTo(["Grasshopper.Linq", Faster]));

    [Test]
    public void The_package_holds_the_rules_and_the_fixes_but_no_Roslyn()
    {
        using ZipArchive package = ZipFile.OpenRead(Path.Combine(Feed, $"Grasshopper.Linq.{_version}.nupkg"));
        Assert.That(package.Entries.Select(entry => entry.FullName).Where(name => name.EndsWith(".dll")), Is.EquivalentTo(
            ["lib/net10.0/Grasshopper.Linq.dll", "analyzers/dotnet/cs/Grasshopper.Analyzers.dll", "analyzers/dotnet/cs/Grasshopper.Analyzers.CodeFixes.dll"]));
        Assert.That(AssetKeys(Path.Combine(App, "obj"), "libraries"), Has.None.Contains("CodeAnalysis").And.None.Contains("Analyzers"));
    }

    // SDK 10.0.401 passes an excluded analyzer on all the same, so the build above would not notice.
    [Test]
    public void The_storage_package_does_not_exclude_the_analyzer()
    {
        using ZipArchive package = ZipFile.OpenRead(Path.Combine(Feed, $"{Faster}.{_version}.nupkg"));
        XElement dependency = XElement.Load(package.GetEntry(Faster + ".nuspec").Open()).Descendants().Single(element => (string)element.Attribute("id") == "Grasshopper.Linq");
        Assert.That(dependency.ToString(), Does.Not.Contain("Analyzers"));
    }

    private static IEnumerable<string> AssetKeys(string directory, string section) =>
        JsonNode.Parse(File.ReadAllText(Path.Combine(directory, "project.assets.json")))[section].AsObject().Select(entry => entry.Key);

    private void WriteProject()
    {
        File.WriteAllText(Path.Combine(App, "Program.cs"), Program);

        // It names only the storage package, so the analyzer has to come through that one's dependency.
        File.WriteAllText(Path.Combine(App, "App.csproj"), $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <UseAppHost>false</UseAppHost>
                <NuGetAudit>false</NuGetAudit>
              </PropertyGroup>
              <ItemGroup>
                <PackageReference Include="{Faster}" Version="{_version}" />
              </ItemGroup>
              <Target Name="ListReferences" AfterTargets="ResolveReferences">
                <WriteLinesToFile File="references.txt" Lines="@(ResolvedCompileFileDefinitions->'%(NuGetPackageId)')" Overwrite="true" />
              </Target>
            </Project>
            """);

        // Packing restored the dependencies from this machine's own sources. They are read where they lie, and nothing is added there.
        IEnumerable<string> caches = AssetKeys(Path.Combine(Artifacts, "obj", Faster), "packageFolders");
        static XElement Section(string name, IEnumerable<string> paths) =>
            new(name, new XElement("clear"), paths.Select((path, i) => new XElement("add", new XAttribute("key", name + i), new XAttribute("value", path))));
        new XElement("configuration", Section("packageSources", [Feed]), Section("packageSourceMapping", []), Section("fallbackPackageFolders", caches))
            .Save(Path.Combine(App, "nuget.config"));
    }
}
