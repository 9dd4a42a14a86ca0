namespace Grasshopper.Linq;

/// <summary>How a scan moves along the key. Every strategy gives the same answer.</summary>
public enum ScanStrategy
{
    /// <summary>Hops where the gap repays a seek, and crawls elsewhere. The default.</summary>
    Grasshopper,

    /// <summary>Reads every block between the least and the greatest key that could match.</summary>
    Crawler,

    /// <summary>Hops at every mismatch.</summary>
    Frog,
}
