using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;

namespace Grasshopper.Analyzers.Tests.Support;

/// <summary>Applies code fixes as an editor does.</summary>
internal static class Editor
{
    public static Document Open(string source, Solution solution = null, string name = "User") => (solution ?? new AdhocWorkspace().CurrentSolution)
        .AddProject(name, name, LanguageNames.CSharp)
        .WithCompilationOptions(Compiler.Options).WithParseOptions(Compiler.Language).WithMetadataReferences(Compiler.References)
        .AddDocument("Usings.cs", Compiler.Usings).Project
        .AddDocument(name + ".cs", source);

    public static async Task<string> TextAsync(this Document document) => (await document.GetTextAsync()).ToString().ReplaceLineEndings("\n");

    public static async Task<Diagnostic[]> ReportsAsync(this Document document, CodeFixProvider fix) =>
        [.. (await (await document.Project.GetCompilationAsync()).AnalyzeAsync()).Where(report => fix.FixableDiagnosticIds.Contains(report.Id))];

    /// <summary>The document after the fix for a report. Null if none is offered.</summary>
    public static async Task<Document> ApplyAsync(this Document document, CodeFixProvider fix, Diagnostic report)
    {
        List<CodeAction> actions = [];
        await fix.RegisterCodeFixesAsync(new CodeFixContext(document, report, (action, _) => actions.Add(action), default));
        return actions.Count == 0 ? null : await document.AfterAsync(actions.Single());
    }

    public static async Task<Document> ApplyAllAsync(this Document document, CodeFixProvider fix)
    {
        FixAllContext context = new(document, fix, FixAllScope.Document, fix.GetType().Name, fix.FixableDiagnosticIds, new Found(await document.ReportsAsync(fix)), default);
        return await document.AfterAsync(await fix.GetFixAllProvider().GetFixAsync(context));
    }

    /// <summary>Fixes the first report, and checks the new text, that a report is gone, and that Program.Run gives the same.</summary>
    public static async Task ExpectFixAsync(CodeFixProvider fix, string before, string after)
    {
        Document document = Open(before);
        Diagnostic[] reports = await document.ReportsAsync(fix);
        Document changed = await document.ApplyAsync(fix, reports[0]);

        Assert.That(changed, Is.Not.Null, "No fix was offered.");
        Assert.That(await changed.TextAsync(), Is.EqualTo(after));
        Assert.That(await changed.ReportsAsync(fix), Has.Length.LessThan(reports.Length));
        Assert.That(await RunAsync(changed), Is.EqualTo(await RunAsync(document)).And.Not.Empty);
    }

    /// <summary>Checks that the last report stands without a fix.</summary>
    public static async Task ExpectNoFixAsync(CodeFixProvider fix, string source)
    {
        Document document = Open(source);
        _ = (await document.Project.GetCompilationAsync()).WithoutErrors();
        Document changed = await document.ApplyAsync(fix, (await document.ReportsAsync(fix))[^1]);
        Assert.That(changed is null ? null : await changed.TextAsync(), Is.Null);
    }

    private static async Task<Document> AfterAsync(this Document document, CodeAction action) =>
        (await action.GetOperationsAsync(default)).OfType<ApplyChangesOperation>().Single().ChangedSolution.GetDocument(document.Id);

    private static async Task<string> RunAsync(Document document)
    {
        Type program = (await document.Project.GetCompilationAsync()).Load().GetType("Program");
        return (string)program.GetMethod("Run").Invoke(Activator.CreateInstance(program), null);
    }

    private sealed class Found(IEnumerable<Diagnostic> reports) : FixAllContext.DiagnosticProvider
    {
        public override Task<IEnumerable<Diagnostic>> GetDocumentDiagnosticsAsync(Document document, CancellationToken cancellationToken) => Task.FromResult(reports);

        public override Task<IEnumerable<Diagnostic>> GetAllDiagnosticsAsync(Project project, CancellationToken cancellationToken) => Task.FromResult(reports);

        public override Task<IEnumerable<Diagnostic>> GetProjectDiagnosticsAsync(Project project, CancellationToken cancellationToken) => Task.FromResult(Enumerable.Empty<Diagnostic>());
    }
}
