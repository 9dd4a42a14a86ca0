using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Grasshopper.Linq.Scanning.Kernels;

/// <summary>A set of byte values, held so that shuffles can look it up: a byte's low nibble picks an entry, and its high nibble a bit.</summary>
internal struct TopBytes
{
    /// <summary>The values below 128.</summary>
    public Vector128<byte> Low;

    public Vector128<byte> High;

    private static ReadOnlySpan<byte> Columns => [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

    /// <summary>Adds the values from <paramref name="start"/> up to but not including <paramref name="end"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int start, int end)
    {
        if (start < end)
        {
            Low |= Below(Math.Min(end, 128)) ^ Below(Math.Min(start, 128));
            High |= Below(Math.Max(end - 128, 0)) ^ Below(Math.Max(start - 128, 0));
        }
    }

    // The entries for the values below a limit of at most 128: whole rows of sixteen, and then part of one.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> Below(int limit)
    {
        int row = 1 << (limit >> 4);
        Vector128<byte> partial = Vector128.LessThan(Vector128.Create(Columns), Vector128.Create((byte)(limit & 15)));
        return Vector128.Create((byte)(row - 1)) | (partial & Vector128.Create((byte)row));
    }
}
