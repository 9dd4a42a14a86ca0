namespace Grasshopper.Linq;

/// <summary>
/// Puts a property, a field or a positional record parameter into the cube's key, so that filters on it can hop.
/// The row's other stored members are measures.
/// </summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Field | AttributeTargets.Parameter)]
public sealed class DimensionAttribute : Attribute;
