using FASTER.core;

namespace Grasshopper.Storage.Faster.Logs;

/// <summary>
/// Where the chunks of a record lie. A FasterLog entry cannot be empty or cross a page, so a record is cut into chunks, one
/// entry each, and every chunk but the last fills its page. Positions therefore follow from the records' lengths alone.
/// </summary>
internal readonly record struct LogLayout(int PageBits)
{
    public const int MinPageBits = 9;
    public const int MaxPageBits = 22;
    public const int DefaultPageBits = 16;

    /// <summary>FasterLog leaves the start of its first page unused.</summary>
    public const long FirstPosition = 64;

    // FasterLog puts a length before each entry, and pads the entry to a multiple of four bytes.
    private const int Overhead = sizeof(int) + Chunk.HeaderLength;

    public int PageLength => 1 << PageBits;

    /// <summary>The position past a chunk that holds <paramref name="length"/> bytes of its record.</summary>
    public static long EndOf(long position, int length) => position + Overhead + ((length + 3) & ~3);

    /// <summary>The position of the chunk that follows <paramref name="end"/>: there, unless not even an empty one fits.</summary>
    public long NextChunk(long end) => Room(end) < 0 ? (end | (PageLength - 1L)) + 1 : end;

    /// <summary>How many bytes of its record a chunk at this position can hold.</summary>
    public int Room(long position) => PageLength - (int)(position & (PageLength - 1)) - Overhead;

    /// <summary>Starts a FasterLog that keeps no state of its own and recovers nothing: the manifest does both.</summary>
    /// <remarks>
    /// The log is never disposed. It holds only managed memory, and its Dispose spins until a task has run on the thread
    /// pool, which is for ever if the pool is starved.
    /// </remarks>
    public FasterLog Start(InlineDevice device, GetMemory? readsInto = null) => new(new FasterLogSettings
    {
        LogDevice = device,
        LogCommitManager = NoCommitManager.Instance,
        TryRecoverLatest = false,
        PageSizeBits = PageBits,
        MemorySizeBits = PageBits + 1,

        // One segment holds the whole log, so that an address is a position in the file.
        SegmentSizeBits = 62,
        ReadOnlyMode = readsInto is not null,
        GetMemory = readsInto,
    });
}
