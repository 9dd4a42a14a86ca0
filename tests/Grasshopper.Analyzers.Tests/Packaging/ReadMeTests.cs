using System.Reflection;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.CSharp;

namespace Grasshopper.Analyzers.Tests.Packaging;

/// <summary>The README's code is compiled, analyzed and run as it stands.</summary>
[NonParallelizable]
public class ReadMeTests
{
    [Test]
    public async Task The_example_draws_no_warning_and_prints_what_it_says()
    {
        string code = Regex.Matches(File.ReadAllText(Checkout.PathOf("README.md")), "```csharp\n(.*?)```", RegexOptions.Singleline).Single().Groups[1].Value;
        Compilation program = Compiler.Compile(code).WithOptions(Compiler.Options.WithOutputKind(OutputKind.ConsoleApplication)).WithoutErrors();
        Assert.That(await program.AnalyzeAsync(), Is.Empty);
        Assert.That(Run(program.Load().EntryPoint), Is.EqualTo(Regex.Match(code, @"Console\.WriteLine.*// (.*)").Groups[1].Value).And.Not.Empty);
    }

    private static string Run(MethodInfo main)
    {
        (TextWriter console, string home, DirectoryInfo scratch) = (Console.Out, Environment.CurrentDirectory, Directory.CreateTempSubdirectory("grasshopper-"));
        using StringWriter output = new(System.Globalization.CultureInfo.InvariantCulture);
        try
        {
            Console.SetOut(output);
            Environment.CurrentDirectory = scratch.FullName;
            main.Invoke(null, [Array.Empty<string>()]);
            return output.ToString().Trim();
        }
        finally
        {
            Console.SetOut(console);
            Environment.CurrentDirectory = home;
            scratch.Delete(recursive: true);
        }
    }
}
