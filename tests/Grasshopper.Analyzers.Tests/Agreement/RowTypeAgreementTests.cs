using System.Reflection;
using System.Text.RegularExpressions;
using Grasshopper.Linq;

namespace Grasshopper.Analyzers.Tests.Agreement;

/// <summary>GH0004 says at compile time what Cube.Create would say at run time.</summary>
public partial class RowTypeAgreementTests
{
    private static readonly string[] Declarations = [.. File.ReadLines(Path.Combine(AppContext.BaseDirectory, "Agreement", "RowTypes.txt"))
        .Where(line => line.Length > 0 && !line.StartsWith('#'))];

    private Assembly _types;
    private ILookup<int, string> _fromSource;
    private ILookup<int, string> _fromLibrary;

    private static IEnumerable<TestCaseData> Cases => Declarations.Select((declaration, i) => new TestCaseData(i).SetArgDisplayNames(declaration));

    [OneTimeSetUp]
    public async Task Compile()
    {
        string types = string.Concat(Declarations.Select((declaration, i) => $"namespace N{i} {{ {declaration} }}\n"));
        string uses = "using Grasshopper.Linq; " + string.Concat(Declarations.Select((_, i) => $"class User{i} {{ object cube = Cube.Create<N{i}.Row>(); }}\n"));
        Compilation library = Compiler.Compile("using Grasshopper.Linq;" + types);
        _types = library.Load();
        _fromSource = await MessagesAsync(Compiler.Compile(uses + types));
        _fromLibrary = await MessagesAsync(Compiler.Compile(uses).AddReferences(library.AsLibrary()));
    }

    [TestCaseSource(nameof(Cases))]
    public void The_analyzer_gives_the_engines_reason(int index) =>
        Assert.That(Comparable(_fromSource[index].SingleOrDefault()), Is.EqualTo(Comparable(Refusal(index))));

    // Private members of a compiled type are hidden, so there the analyzer may miss a fault.
    [Test]
    public void A_compiled_type_is_refused_only_if_the_engine_refuses_it()
    {
        Assert.That(_fromLibrary.Where(report => Refusal(report.Key) is null).Select(report => Declarations[report.Key]), Is.Empty);
        Assert.That(_fromLibrary.Count, Is.GreaterThan(_fromSource.Count / 2));
    }

    private static async Task<ILookup<int, string>> MessagesAsync(Compilation compilation) =>
        (await compilation.WithoutErrors().AnalyzeAsync()).ToLookup(report => report.Line(), report => report.Message());

    // Reflection and C# spell a type differently: Byte[] and byte[].
    private static string Comparable(string message) => message is null ? null : TypeName().Replace(message, "");

    [GeneratedRegex(@"(?<=has the type ).*?(?=\. Make)")]
    private static partial Regex TypeName();

    private string Refusal(int index)
    {
        try
        {
            MethodInfo create = typeof(Cube).GetMethod(nameof(Cube.Create)).MakeGenericMethod(_types.GetType($"N{index}.Row"));
            ((IDisposable)create.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [null], null)).Dispose();
            return null;
        }
        catch (CubeSchemaException refusal)
        {
            return refusal.Message;
        }
    }
}
