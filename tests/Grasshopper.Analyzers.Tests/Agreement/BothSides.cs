using System.Reflection;
using Grasshopper.Linq;

namespace Grasshopper.Analyzers.Tests.Agreement;

/// <summary>What the analyzer and the engine each make of one query.</summary>
/// <param name="Rules">The IDs that the analyzer reports.</param>
/// <param name="CanHop">Asks the engine.</param>
internal sealed record BothSides(string[] Rules, Func<bool> CanHop)
{
    /// <summary>Compiles all the queries at once, each on a line of its own. A " ~ " comes before the operator that runs one.</summary>
    public static async Task<BothSides[]> OfAsync(string[] queries)
    {
        string[][] parts = [.. queries.Select(query => query.Split(" ~ "))];
        Compilation written = Compile(parts, query => $"({query[0]}).{query.ElementAtOrDefault(1) ?? "ToList()"}");
        ILookup<int, string> rules = (await written.WithoutErrors().AnalyzeAsync()).ToLookup(report => report.Line() - 1, report => report.Id);
        Type program = Compile(parts, Explained).Load().GetType("Program");
        return [.. queries.Select((_, i) => new BothSides([.. rules[i]], () => Ask(program, i)))];
    }

    private static Compilation Compile(string[][] queries, Func<string[], string> write) =>
        Compiler.Compile(Sales.WithMembers(string.Join('\n', queries.Select((query, i) => $"public object Query{i}() => {write(query)};"))));

    // A write has no plan to show, but a cube that requires hops refuses one that cannot.
    private static string Explained(string[] query) => query switch
    {
        [var source] => $"({source}).Explain()",
        [_, var write] when write.StartsWith("Delete") || write.StartsWith("Replace") =>
            $"new Action(() => Cube.Create<Sale>(new CubeOptions {{ RequireHop = true }}).{write})",
        _ => $"({query[0]}).Explain(q => q.{query[1]})",
    };

    private static bool Ask(Type program, int index)
    {
        object answer = program.GetMethod($"Query{index}").Invoke(Activator.CreateInstance(program), BindingFlags.DoNotWrapExceptions, null, null, null);
        try
        {
            (answer as Action)?.Invoke();
            return answer is Action || ((QueryPlan)answer).CanHop;
        }
        catch (Exception refusal) when (refusal.Message.Contains("RequireHop"))
        {
            return false;
        }
    }
}
