namespace Grasshopper.Analyzers.Rows;

/// <summary>The types that a column can have. A test keeps this in step with the engine's class of the same name.</summary>
internal static class ColumnTypes
{
    public const string Supported =
        "bool, char, an integer of up to 64 bits, an enum, float, double, decimal, string, Guid, DateOnly, TimeOnly, " +
        "DateTime, DateTimeOffset or TimeSpan, or a nullable one of these";

    private static readonly string[] SystemTypes =
    [
        "Boolean", "Char", "SByte", "Byte", "Int16", "UInt16", "Int32", "UInt32", "Int64", "UInt64", "Single", "Double", "Decimal",
        "String", "Guid", "DateOnly", "TimeOnly", "DateTime", "DateTimeOffset", "TimeSpan",
    ];

    public static bool CanStore(ITypeSymbol type) => type.Is("System", "Nullable`1")
        ? CanStore(((INamedTypeSymbol)type).TypeArguments[0])
        : type.TypeKind == TypeKind.Enum || SystemTypes.Any(name => type.Is("System", name));
}
