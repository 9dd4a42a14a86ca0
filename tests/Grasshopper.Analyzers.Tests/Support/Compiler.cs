using System.Collections.Immutable;
using System.Reflection;
using System.Runtime.Loader;
using Grasshopper.Analyzers.Rules;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Emit;

namespace Grasshopper.Analyzers.Tests.Support;

/// <summary>Compiles a user's code against the real libraries, then analyzes or runs it.</summary>
internal static class Compiler
{
    public const string Usings = """
        global using System;
        global using System.Collections.Generic;
        global using System.Linq;
        global using System.Threading.Tasks;
        """;

    public static readonly ImmutableArray<DiagnosticAnalyzer> Analyzers =
        [new CannotHopRule(), new NonHoppingTermRule(), new OutsideCubeRule(), new RowTypeRule(), new PlainRangeRule()];

    public static readonly CSharpParseOptions Language = new(LanguageVersion.CSharp14);
    public static readonly CSharpCompilationOptions Options = new(OutputKind.DynamicallyLinkedLibrary, nullableContextOptions: NullableContextOptions.Annotations);

    private static readonly string[] Wanted =
    [
        "System.Private.CoreLib", "System.Runtime", "System.Collections", "System.Linq", "System.Linq.Expressions", "System.Linq.Queryable",
        "System.Linq.AsyncEnumerable", "System.Console", "System.Memory", "System.Security.Cryptography", "System.ComponentModel", "System.ComponentModel.TypeConverter",
        "Microsoft.CSharp", "Microsoft.EntityFrameworkCore", "Grasshopper.Linq", "Grasshopper.Storage.Faster",
    ];

    public static readonly MetadataReference[] References = [.. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")).Split(Path.PathSeparator)
        .Where(path => Wanted.Contains(Path.GetFileNameWithoutExtension(path)))
        .Select(path => MetadataReference.CreateFromFile(path))];

    private static readonly CSharpCompilation Empty = CSharpCompilation.Create("User", [CSharpSyntaxTree.ParseText(Usings, Language)], References, Options);

    public static Compilation Compile(string source, string path = "User.cs") => Empty.AddSyntaxTrees(CSharpSyntaxTree.ParseText(source, Language, path));

    public static Compilation WithoutErrors(this Compilation compilation)
    {
        Assert.That(compilation.GetDiagnostics().Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error), Is.Empty, "The test's code must compile.");
        return compilation;
    }

    /// <summary>The reports in the order of the text. Fails if an analyzer throws.</summary>
    public static async Task<Diagnostic[]> AnalyzeAsync(this Compilation compilation)
    {
        ImmutableArray<Diagnostic> found = await compilation.WithAnalyzers(Analyzers).GetAnalyzerDiagnosticsAsync();
        Assert.That(found.Where(diagnostic => diagnostic.Id == "AD0001").Select(crash => crash.Descriptor.Description + "\n" + crash), Is.Empty);
        return [.. found.OrderBy(diagnostic => diagnostic.Location.SourceSpan.Start).ThenBy(diagnostic => diagnostic.Id)];
    }

    /// <summary>A reference assembly, without private members, as a build hands to the projects that use a library.</summary>
    public static MetadataReference AsLibrary(this Compilation compilation) => MetadataReference.CreateFromStream(
        Emit(compilation.WithAssemblyName("Library"), new EmitOptions(metadataOnly: true, includePrivateMembers: false)));

    public static Assembly Load(this Compilation compilation) => new AssemblyLoadContext(null).LoadFromStream(Emit(compilation, null));

    public static int Line(this Diagnostic diagnostic) => diagnostic.Location.GetLineSpan().StartLinePosition.Line;

    public static string Message(this Diagnostic diagnostic) => diagnostic.GetMessage(System.Globalization.CultureInfo.InvariantCulture);

    private static MemoryStream Emit(Compilation compilation, EmitOptions options)
    {
        MemoryStream image = new();
        Assert.That(compilation.Emit(image, options: options).Diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error), Is.Empty);
        image.Position = 0;
        return image;
    }
}
