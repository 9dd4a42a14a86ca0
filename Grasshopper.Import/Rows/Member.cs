using System.Reflection;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Import.Rows;

/// <summary>A member of the row type, which one column of the file fills.</summary>
/// <param name="Name">Its name in the code.</param>
/// <param name="Type">Its declared type.</param>
/// <param name="Nullability">Unknown for a string in code without nullable annotations.</param>
internal sealed record Member(string Name, Type Type, NullabilityState Nullability)
{
    /// <summary>The type without <see cref="Nullable{T}"/>.</summary>
    public Type ValueType => Nullable.GetUnderlyingType(Type) ?? Type;

    public bool TakesNull => Nullability != NullabilityState.NotNull;

    public string TypeName => ValueType.IsEnum ? ValueType.Name : ColumnTypes.Find(ValueType)!.Name;

    /// <summary>Words for an error about a value that this member cannot take.</summary>
    public string Misfit(string found, string reason) => $"expected {TypeName} for {Name}, but found {found}{(reason.Length > 0 ? ". " : "")}{reason}";

    public string NullRemedy => $"Declare {Name} as {TypeName}? to allow missing values";
}
