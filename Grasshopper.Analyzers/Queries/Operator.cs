namespace Grasshopper.Analyzers.Queries;

internal enum OperatorKind
{
    /// <summary>Where, with a predicate on the row alone.</summary>
    Where,

    /// <summary>Runs the query with one more predicate, as Count and Delete do.</summary>
    FilteredEnd,

    Select,

    /// <summary>Later filters reach the cube as if it were not there.</summary>
    Transparent,

    /// <summary>Keeps the elements, but later filters do not reach the cube.</summary>
    Barrier,

    AsQueryable,
    AsEnumerable,

    /// <summary>ToList or ToArray.</summary>
    Copy,
}

/// <summary>A call that a query can be followed through.</summary>
/// <param name="Source">The query that it is applied to.</param>
/// <param name="Function">The argument after the source: a predicate or a selector, if the operator has one.</param>
internal sealed record Operator(IInvocationOperation Call, OperatorKind Kind, IOperation Source, IOperation? Function)
{
    public string Name => Call.TargetMethod.Name;

    /// <summary>Whether it is the LINQ to Objects operator of that name.</summary>
    public bool IsEnumerable => Call.TargetMethod.ContainingType.Is("System.Linq", "Enumerable");

    public bool IsFilter => Kind == OperatorKind.FilteredEnd || Name == "Where";

    public static Operator? Of(IOperation operation)
    {
        if (operation is not IInvocationOperation { TargetMethod: { } method } call)
        {
            return null;
        }

        if (method.ContainingType.IsCube())
        {
            return method.Name is "Delete" or "DeleteAsync" or "Replace" or "ReplaceAsync" && call.Instance is { } cube
                ? new Operator(call, OperatorKind.FilteredEnd, cube, call.Argument(0))
                : null;
        }

        OperatorKind? kind = IsLinq(method) ? KindOf(method) : IsCubeExtension(method) && method.Name is "WithStrategy" or "WithThreshold" ? OperatorKind.Transparent : null;
        return kind is not null && call.Argument(0) is { } source ? new Operator(call, kind.Value, source, call.Argument(1)) : null;
    }

    public static bool IsLinq(IMethodSymbol method) => method.ContainingType.Is("System.Linq", "Queryable") || method.ContainingType.Is("System.Linq", "Enumerable");

    /// <summary>Whether the method runs or explains a query. A second parameter may take the rest of it as a lambda.</summary>
    public static bool IsRunner(IMethodSymbol method) => IsCubeExtension(method) && method.Name is "Explain" or "Profile" or "ExecuteAsync" or "StreamAsync";

    private static bool IsCubeExtension(IMethodSymbol method) => method.ContainingType.Is(Symbols.Library, "CubeQueryable");

    private static OperatorKind? KindOf(IMethodSymbol method) => method.Name switch
    {
        "Where" => TakesIndex(method) ? OperatorKind.Barrier : OperatorKind.Where,
        "Select" => TakesIndex(method) ? OperatorKind.Barrier : OperatorKind.Select,
        "OrderBy" or "OrderByDescending" or "ThenBy" or "ThenByDescending" => method.Parameters.Length == 2 ? OperatorKind.Transparent : OperatorKind.Barrier,
        "Take" or "TakeLast" or "TakeWhile" or "Skip" or "SkipLast" or "SkipWhile" or "Distinct" or "DistinctBy" => OperatorKind.Barrier,
        "Order" or "OrderDescending" or "Reverse" or "Shuffle" or "Cast" or "OfType" => OperatorKind.Barrier,
        "Count" or "LongCount" or "Any" or "All" or "First" or "FirstOrDefault" or "Single" or "SingleOrDefault" or "Last" or "LastOrDefault"
            when method.Parameters.Any(parameter => parameter.Name == "predicate") => OperatorKind.FilteredEnd,
        "AsQueryable" => OperatorKind.AsQueryable,
        "AsEnumerable" => OperatorKind.AsEnumerable,
        "ToList" or "ToArray" => OperatorKind.Copy,
        _ => null,
    };

    private static bool TakesIndex(IMethodSymbol method)
    {
        var function = method.Parameters.Last().Type as INamedTypeSymbol;
        return (function.Is("System.Linq.Expressions", "Expression`1") ? function!.TypeArguments[0] : function).Is("System", "Func`3");
    }
}
