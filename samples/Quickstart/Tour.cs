using System.Diagnostics;
using System.Linq.Expressions;
using Grasshopper.Linq;
using Spectre.Console;

namespace Quickstart;

/// <summary>Puts each question both to a cube and to LINQ to Objects on the same rows, and shows the two side by side.</summary>
internal sealed class Tour<T>(Cube<T> cube, List<T> rows)
{
    private readonly Table _table = new Table().ShowRowSeparators().AddColumns("Question, answer and scan", "Cube", "LINQ to Objects");
    private bool _allAgree = true;

    public void Load(string name, Action<IProgress<long>> load)
    {
        var clock = Stopwatch.StartNew();
        AnsiConsole.Progress().Start(context =>
        {
            // Rows that come from a file are not counted in advance.
            bool isCounted = rows.Count > 0;
            ProgressTask bar = context.AddTask($"Storing {name}", maxValue: isCounted ? rows.Count : long.MaxValue).IsIndeterminate(!isCounted);
            load(new Progress<long>(done => bar.Value = Math.Max(bar.Value, done)));
            bar.IsIndeterminate(false).Value = bar.MaxValue;
        });
        AnsiConsole.WriteLine($"Stored {rows.Count:N0} {name} in {clock.Elapsed.TotalSeconds:N1} s.");
    }

    public void Ask<TAnswer>(string question, Expression<Func<TAnswer>> onTheCube)
    {
        var source = new AnySource();
        var query = Expression.Lambda<Func<IQueryable<T>, TAnswer>>(source.Visit(onTheCube.Body)!, source.Parameter);
        Func<IQueryable<T>, TAnswer> run = query.Compile();
        (TAnswer answer, TimeSpan time) = Best(() => run(cube));
        (TAnswer expected, TimeSpan listTime) = Best(() => run(rows.AsQueryable()));
        bool agrees = Equals(answer, expected);
        _allAgree &= agrees;

        ScanProfile profile = cube.Profile(query);
        string verdict = agrees ? $"[bold]{answer:#,0.##}[/]" : $"[red]{answer}, but LINQ to Objects says {expected}[/]";
        _table.AddRow(
            $"{question}\n{verdict}\n{Paint(profile.Strip(42))}",
            $"{time.TotalMilliseconds:N3} ms\n{(double)profile.RowsScanned / profile.RowsTotal:0.0%} read",
            $"{listTime.TotalMilliseconds:N1} ms\n{listTime / time:N0}x as long");
    }

    /// <returns>True if every answer was right.</returns>
    public bool Show()
    {
        AnsiConsole.Write(_table);
        AnsiConsole.MarkupLine("A strip is the whole cube in key order:");
        AnsiConsole.MarkupLine($"  {Paint(".")} hopped over   {Paint("#")} crawled   {Paint("=")} answered from block statistics");
        AnsiConsole.MarkupLine("Times are the best of repeated runs. Nothing caches answers.");
        AnsiConsole.MarkupLine(_allAgree ? "[green]Every answer equals that of LINQ to Objects.[/]" : "[red]The answers differ.[/]");
        return _allAgree;
    }

    // The first runs of any .NET code wait for the JIT compiler.
    private static (TAnswer Answer, TimeSpan Time) Best<TAnswer>(Func<TAnswer> run)
    {
        var clock = Stopwatch.StartNew();
        List<TimeSpan> times = [];
        TAnswer answer;
        do
        {
            TimeSpan start = clock.Elapsed;
            answer = run();
            times.Add(clock.Elapsed - start);
        }
        while (clock.ElapsedMilliseconds < 500);

        return (answer, times.Min());
    }

    private static string Paint(string strip) => strip.Replace(".", "[grey].[/]").Replace("#", "[yellow]#[/]").Replace("=", "[green]=[/]");

    /// <summary>Puts a parameter in the cube's place, so that a query written once runs on the list too.</summary>
    private sealed class AnySource : ExpressionVisitor
    {
        public ParameterExpression Parameter { get; } = Expression.Parameter(typeof(IQueryable<T>));

        public override Expression? Visit(Expression? node) => node?.Type == typeof(Cube<T>) ? Parameter : base.Visit(node);
    }
}
