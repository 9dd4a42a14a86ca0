namespace Grasshopper.Linq.Format;

/// <summary>
/// The sizes that shape a cube's data. Stored data does not depend on them, and tests shrink them so that a few hundred
/// rows make many blocks, pages and segments.
/// </summary>
internal sealed record Tuning
{
    public const int MaxBlockRows = 2048;

    /// <summary>The most rows in a block, from 2 to <see cref="MaxBlockRows"/>.</summary>
    public int BlockRows { get; init; } = MaxBlockRows;

    /// <summary>A dimension with more distinct values than this is coded by offsets, if its type allows.</summary>
    public int DictionaryValues { get; init; } = 1 << 16;

    /// <summary>The rows that the write-ahead log holds before they become a segment. A larger write bypasses that log.</summary>
    public int TailRows { get; init; } = 1 << 15;

    /// <summary>The most rows in a segment, if the memory budget allows that many.</summary>
    public int SegmentRows { get; init; } = 1 << 24;

    /// <summary>The rows that a scan must have ahead of it before it asks for a second thread.</summary>
    public int ParallelRows { get; init; } = 1 << 16;

    /// <summary>The rows that a segment needs for R to be measured on it. In a smaller one, R hardly moves the threshold.</summary>
    public int MeasuredRows { get; init; } = 1 << 20;

    public bool MergesInBackground { get; init; } = true;

    /// <summary>The width of the kernels in bits: 512, 256, 128, or 0 for the scalar ones. Null picks the widest that is fast.</summary>
    public int? VectorBits { get; init; }
}
