namespace Grasshopper.Import;

/// <summary>Settings for importing a file of any format.</summary>
public record ImportOptions
{
    /// <summary>
    /// The file's column for each member whose name is not like it: <c>Columns = { ["Cost"] = "Cost Total $" }</c>. Other
    /// members take the column with their own name, whatever its case, spaces, underscores or punctuation.
    /// </summary>
    public IDictionary<string, string> Columns { get; init; } = new Dictionary<string, string>();

    /// <summary>
    /// Lets a value lose the digits that its member cannot hold, which otherwise is an error: time below 100 ns is cut off, and
    /// a number is rounded to the precision of a <see cref="decimal"/>. A fraction never goes into an integer.
    /// </summary>
    public bool AllowRounding { get; init; }
}
