namespace Grasshopper.Analyzers;

/// <summary>Questions about types and members that several rules ask.</summary>
internal static class Symbols
{
    public const string Library = "Grasshopper.Linq";

    public static bool Is(this ITypeSymbol? type, string space, string metadataName) =>
        type is INamedTypeSymbol { ContainingType: null } && type.MetadataName == metadataName && type.ContainingNamespace?.ToDisplayString() == space;

    public static bool SameAs(this ISymbol? symbol, ISymbol? other) => SymbolEqualityComparer.Default.Equals(symbol, other);

    /// <summary>Whether it is a cube, in one process or spread over a cluster. Both plan a query in the same way.</summary>
    public static bool IsCube(this ITypeSymbol? type) => type.Is(Library, "Cube`1") || type.Is("Grasshopper.Cluster", "ClusterCube`1");

    public static bool IsQueryable(this ITypeSymbol? type) => type.IsOrImplements(contract => contract.Is("System.Linq", "IQueryable"));

    public static bool IsSequence(this ITypeSymbol? type) =>
        type?.SpecialType != SpecialType.System_String && type.IsOrImplements(contract => contract.SpecialType == SpecialType.System_Collections_IEnumerable);

    /// <summary>Whether the symbol comes from a compiled assembly, whose private members the compiler does not show.</summary>
    public static bool IsCompiled(this ISymbol symbol) => !symbol.Locations.Any(location => location.IsInSource);

    public static bool HasAttribute(this ISymbol symbol, string space, string name) =>
        symbol.GetAttributes().Any(attribute => attribute.AttributeClass.Is(space, name));

    /// <summary>The type, then its base types.</summary>
    public static IEnumerable<ITypeSymbol> Lineage(this ITypeSymbol? type)
    {
        for (ITypeSymbol? level = type; level is not null; level = level.BaseType)
        {
            yield return level;
        }
    }

    /// <summary>Whether the type, or one that it is made of, is of the given kind.</summary>
    public static bool Mentions(this ITypeSymbol type, TypeKind kind) => type.TypeKind == kind || type switch
    {
        IArrayTypeSymbol array => array.ElementType.Mentions(kind),
        INamedTypeSymbol named => named.TypeArguments.Any(argument => argument.Mentions(kind)) || named.ContainingType?.Mentions(kind) == true,
        _ => false,
    };

    private static bool IsOrImplements(this ITypeSymbol? type, Func<ITypeSymbol, bool> matches) =>
        type is not null && (matches(type) || type.AllInterfaces.Any(contract => matches(contract)));
}
