using System.Text.RegularExpressions;

namespace Grasshopper.Analyzers.Tests.Support;

/// <summary>Checks that the analyzer reports exactly what the source marks, as in <c>{|1:r.Amount > 5|}</c> for GH0001.</summary>
internal static partial class Expect
{
    public static Task InBody(string body) => InSource(Sales.WithBody(body));

    public static Task InMembers(string members) => InSource(Sales.WithMembers(members));

    public static async Task InSource(string marked, Func<Compilation, Compilation> adjust = null)
    {
        List<string> expected = [];
        int removed = 0;
        string source = Mark().Replace(marked, mark =>
        {
            string text = mark.Groups[2].Value;
            expected.Add($"GH000{mark.Groups[1]} at {mark.Index - removed}: {text}");
            removed += mark.Length - text.Length;
            return text;
        });

        Compilation compilation = Compiler.Compile(source);
        Diagnostic[] found = await (adjust?.Invoke(compilation) ?? compilation).WithoutErrors().AnalyzeAsync();
        Assert.That(
            found.Select(report => $"{report.Id} at {report.Location.SourceSpan.Start}: {source[report.Location.SourceSpan.Start..report.Location.SourceSpan.End]}"),
            Is.EqualTo(expected),
            () => string.Join('\n', found.AsEnumerable()));
    }

    /// <summary>The message of the only report on a method body.</summary>
    public static async Task<string> MessageFor(string body) => (await Compiler.Compile(Sales.WithBody(body)).WithoutErrors().AnalyzeAsync()).Single().Message();

    [GeneratedRegex(@"\{\|(\d):(.*?)\|\}", RegexOptions.Singleline)]
    private static partial Regex Mark();
}
