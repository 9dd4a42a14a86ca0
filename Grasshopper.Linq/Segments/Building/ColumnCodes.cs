using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Grasshopper.Linq.Segments.Building;

/// <summary>
/// The codes of one column in the order of the unsorted rows, in the narrowest integers that hold them: they are read back at
/// random, so every byte saved is cache. Reused from segment to segment.
/// </summary>
internal sealed class ColumnCodes
{
    private ulong[] _buffer = [];
    private int _width;

    public ulong this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _width switch { 1 => As<byte>()[row], 2 => As<ushort>()[row], 4 => As<uint>()[row], _ => _buffer[row] };
    }

    public void Assign(ReadOnlySpan<ulong> codes, ulong maxCode)
    {
        _width = maxCode switch { <= byte.MaxValue => 1, <= ushort.MaxValue => 2, <= uint.MaxValue => 4, _ => 8 };
        int length = (codes.Length * _width / sizeof(ulong)) + 1;
        _buffer = _buffer.Length < length ? GC.AllocateUninitializedArray<ulong>(length) : _buffer;
        switch (_width)
        {
            case 1: Narrow(codes, As<byte>()); break;
            case 2: Narrow(codes, As<ushort>()); break;
            case 4: Narrow(codes, As<uint>()); break;
            default: codes.CopyTo(_buffer); break;
        }
    }

    /// <summary>Reads the codes of the rows that some sort entries name.</summary>
    public void Gather(ReadOnlySpan<ulong> entries, Span<ulong> codes)
    {
        switch (_width)
        {
            case 1: Gather(As<byte>(), entries, codes); break;
            case 2: Gather(As<ushort>(), entries, codes); break;
            case 4: Gather(As<uint>(), entries, codes); break;
            default: Gather(As<ulong>(), entries, codes); break;
        }
    }

    private static void Narrow<T>(ReadOnlySpan<ulong> codes, Span<T> narrow)
        where T : struct, IBinaryInteger<T>
    {
        for (int i = 0; i < codes.Length; i++)
        {
            narrow[i] = T.CreateTruncating(codes[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Gather<T>(Span<T> narrow, ReadOnlySpan<ulong> entries, Span<ulong> codes)
        where T : struct, IBinaryInteger<T>
    {
        entries = entries[..codes.Length];
        for (int i = 0; i < entries.Length; i++)
        {
            codes[i] = ulong.CreateTruncating(narrow[KeySorter.RowOf(entries[i])]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<T> As<T>()
        where T : struct => MemoryMarshal.Cast<ulong, T>(_buffer.AsSpan());
}
