using System.Globalization;

namespace Grasshopper.Linq;

/// <summary>The layout that best suits the filters a cube has served, and what it is estimated to save.</summary>
public sealed class LayoutAdvice
{
    internal LayoutAdvice(CubeLayout layout, int queries, long before, long after, bool isWorthwhile)
    {
        (Layout, Queries, RowsScannedBefore, RowsScannedAfter, IsWorthwhile) = (layout, queries, before, after, isWorthwhile);
    }

    /// <summary>The best layout found, or the one in force if none is better. It can be given to <see cref="CubeOptions.Layout"/>.</summary>
    public CubeLayout Layout { get; }

    /// <summary>How many queries the estimates rest on: a sample of up to 512 of those that filtered on a dimension.</summary>
    public int Queries { get; }

    /// <summary>The estimated mean of <see cref="ScanProfile.RowsScanned"/> for such a query, on the data as it was laid out.</summary>
    public long RowsScannedBefore { get; }

    /// <summary>The same estimate under <see cref="Layout"/>.</summary>
    public long RowsScannedAfter { get; }

    /// <summary>
    /// Whether the layout saves at least a quarter of the rows scanned, and at least a block. Only then does
    /// <see cref="Cube{T}.Optimize"/> apply it.
    /// </summary>
    public bool IsWorthwhile { get; }

    /// <summary>The estimates and the layout, in one line.</summary>
    public override string ToString() => string.Create(
        CultureInfo.InvariantCulture,
        $"{RowsScannedBefore:N0} -> {RowsScannedAfter:N0} rows scanned per query, judging by {Queries} queries; {(IsWorthwhile ? "worth" : "not worth")} a rewrite to {Layout}");
}
