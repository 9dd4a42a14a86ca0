using System.Globalization;
using Grasshopper.Linq.Scanning;

namespace Grasshopper.Linq;

/// <summary>What one run of a query did.</summary>
public sealed class ScanProfile
{
    private readonly ScanTrace _trace;

    internal ScanProfile(ScanTrace trace)
    {
        _trace = trace;
        RowsScanned = trace.Blocks.Sum(block => block.Fate == ScanTrace.Fate.Crawled ? (long)block.Rows : 0);
    }

    /// <summary>The rows in the cube.</summary>
    public long RowsTotal => _trace.RowsTotal;

    /// <summary>The rows in the blocks of which a column was read. A block that is answered from its statistics is not among them.</summary>
    public long RowsScanned { get; }

    /// <summary>The rows that met the pushed-down filters. A query that stops early, or keeps only the top rows, sees only some.</summary>
    public long RowsMatched => _trace.RowsMatched;

    /// <summary>The seeks to a matcher's hint that passed over at least one block.</summary>
    public long Hops => _trace.Hops;

    /// <summary>The column bytes that the crawl read, in runs of 64. A filter reads one byte a row, and lower bytes only to break a tie.</summary>
    public long BytesRead => _trace.BytesRead;

    /// <summary>The regions of a cube in a cluster. Zero for any other cube.</summary>
    public int RegionsTotal => _trace.Spread.RegionsTotal;

    /// <summary>The regions that the query was sent to.</summary>
    public int RegionsAsked => _trace.Spread.RegionsAsked;

    /// <summary>The bytes of the questions to regions and of their answers, without the network's framing or the profile's own counts.</summary>
    public long BytesMoved => _trace.Spread.BytesMoved;

    /// <summary>
    /// Pictures the scan, with the rows in key order. Each character is an equal share of them: <c>#</c> if any of it was crawled,
    /// otherwise <c>=</c> if any was answered from statistics, and otherwise <c>.</c> for hopped over or skipped.
    /// </summary>
    /// <param name="width">The number of characters; at least 1.</param>
    public string Strip(int width)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(width);
        var fates = new ScanTrace.Fate[width];
        long start = 0;
        foreach ((int rows, ScanTrace.Fate fate) in _trace.Blocks.Where(block => block.Rows > 0))
        {
            for (long cell = start * width / RowsTotal; cell * RowsTotal < (start + rows) * width; cell++)
            {
                fates[cell] = fate > fates[cell] ? fate : fates[cell];
            }

            start += rows;
        }

        return string.Concat(fates.Select(fate => ".=#"[(int)fate]));
    }

    /// <summary>The counts in one line.</summary>
    public override string ToString() =>
        string.Create(CultureInfo.InvariantCulture, $"{RowsMatched:N0} matched, {RowsScanned:N0} scanned of {RowsTotal:N0} rows, {Hops:N0} hops")
        + (RegionsTotal == 0 ? "" : string.Create(CultureInfo.InvariantCulture, $", {RegionsAsked:N0} of {RegionsTotal:N0} regions, {BytesMoved:N0} bytes moved"));
}
