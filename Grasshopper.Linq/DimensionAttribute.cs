namespace Grasshopper.Linq;

/// <summary>
/// Puts a property, a field or a positional record parameter into the cube's key, so that filters on it can hop.
/// The row's other stored members are measures.
/// </summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Field | AttributeTargets.Parameter)]
public sealed class DimensionAttribute : Attribute
{
    /// <summary>
    /// The name of another dimension that this one lies within, as a city does in a state. Filters on either then scan fewer
    /// rows. It is a hint and no constraint: rows that break the hierarchy are stored and found like any others.
    /// </summary>
    public string? Within { get; set; }
}
