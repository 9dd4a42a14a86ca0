using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Grasshopper.Linq.Scanning.Kernels;

/// <summary>A set of byte values, held so that shuffles can look it up: a byte's low nibble picks an entry, and its high nibble a bit.</summary>
internal struct TopBytes
{
    /// <summary>The values below 128.</summary>
    public Vector128<byte> Low;

    public Vector128<byte> High;

    // For each limit from 0 to 256, the values below it.
    private static readonly TopBytes[] Below = Prefixes();

    /// <summary>Adds the values from <paramref name="start"/> up to but not including <paramref name="end"/>, if there are any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int start, int end)
    {
        TopBytes[] below = Below;
        Low |= below[end].Low & ~below[start].Low;
        High |= below[end].High & ~below[start].High;
    }

    private static TopBytes[] Prefixes()
    {
        var prefixes = new TopBytes[257];
        Span<byte> entries = stackalloc byte[32];
        for (int value = 0; value < 256; value++)
        {
            entries[(value / 128 * 16) + (value % 16)] |= (byte)(1 << (value / 16 % 8));
            prefixes[value + 1] = new() { Low = Vector128.Create<byte>(entries), High = Vector128.Create<byte>(entries[16..]) };
        }

        return prefixes;
    }
}
