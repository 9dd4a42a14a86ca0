namespace Grasshopper.Import;

/// <summary>The settings that all formats share. Any number of imports may use one instance at once, while no one changes it.</summary>
public abstract class ImportOptions
{
    private protected ImportOptions()
    {
    }

    /// <summary>
    /// The file's column for each member whose name is not like it: <c>Columns = { ["Cost"] = "Cost Total $" }</c>. Other
    /// members take the column with their own name, whatever its case, spaces, underscores or punctuation.
    /// </summary>
    /// <exception cref="ArgumentNullException">It is set to null.</exception>
    public IDictionary<string, string> Columns
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(Columns));
    } = new Dictionary<string, string>();

    /// <summary>
    /// Lets a value lose the digits that its member cannot hold, which otherwise is an error: time below 100 ns is cut off, and
    /// a number is rounded to its member's precision. A fraction never goes into an integer.
    /// </summary>
    public bool AllowRounding { get; init; }
}
