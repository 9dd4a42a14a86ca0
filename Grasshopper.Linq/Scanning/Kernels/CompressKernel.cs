using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Grasshopper.Linq.Format;
using Grasshopper.Linq.Segments;

namespace Grasshopper.Linq.Scanning.Kernels;

/// <summary>
/// Gathers codes of up to three planes where the processor can close up the selected bytes of a vector. Elsewhere
/// <see cref="GatherKernel{TCode}"/> does the same work, from a list of the rows.
/// </summary>
internal static unsafe class CompressKernel
{
    private const int Ahead = 16;
    private const int Step = 16;

    public static bool IsSupported => Avx512Vbmi2.IsSupported;

    /// <summary>The codes of the rows of some words of a mask. There must be room for a whole last word.</summary>
    /// <param name="page">Its codes fit in 32 bits, and no block has more than two lower planes.</param>
    /// <param name="list">The words, and then any that will be wanted next.</param>
    /// <param name="count">How many of them to gather.</param>
    /// <param name="words">The mask's words.</param>
    /// <param name="codes">Receives the codes.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Gather(ColumnPage page, ReadOnlySpan<ushort> list, int count, ReadOnlySpan<ulong> words, Span<uint> codes)
    {
        ReadOnlySpan<SlicedBlock> blocks = page.Blocks;
        fixed (byte* planes = page.Planes)
        fixed (uint* first = codes)
        {
            uint* target = first, last = first + codes.Length - SlicedBlock.WordRows;
            for (int i = -Ahead; i < count; i++)
            {
                if (i + Ahead < list.Length)
                {
                    Prefetch(planes, blocks, list[i + Ahead]);
                }

                if (i >= 0)
                {
                    ArgumentOutOfRangeException.ThrowIfEqual(target > last, true, nameof(codes));
                    int word = list[i];
                    Gather(planes + RowOf(word), in blocks[(int)((uint)word / PageMask.BlockWords)], words[word], target);
                    target += BitOperations.PopCount(words[word]);
                }
            }
        }
    }

    private static int RowOf(int word) => (word * SlicedBlock.WordRows) & (Tuning.MaxBlockRows - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Prefetch(byte* planes, ReadOnlySpan<SlicedBlock> blocks, int word)
    {
        ref readonly SlicedBlock block = ref blocks[(int)((uint)word / PageMask.BlockWords)];
        byte* row = planes + RowOf(word);
        Cache.Prefetch(row + block.Top);
        if (block.LowerPlanes > 0)
        {
            Cache.Prefetch(row + block.Lower);
            Cache.Prefetch(row + block.Lower + (block.LowerPlanes > 1 ? block.Stride : 0));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Gather(byte* row, ref readonly SlicedBlock block, ulong bits, uint* target)
    {
        Vector512<byte> selected = Simd512.Spread(bits), top = Compress(selected, row + block.Top), low = default, next = default;
        if (block.LowerPlanes > 0)
        {
            low = Compress(selected, row + block.Lower);
            next = block.LowerPlanes > 1 ? Compress(selected, row + block.Lower + block.Stride) : default;
        }

        (Vector512<uint> min, Vector512<uint> span, Vector512<uint> shift) =
            (Vector512.Create((uint)block.Min), Vector512.Create((uint)block.Span), Vector512.Create((uint)block.Shift));
        for (uint* end = target + BitOperations.PopCount(bits); ; (top, low, next) = (Rest(top), Rest(low), Rest(next)))
        {
            (Vector512.Min(Avx512F.ShiftLeftLogicalVariable(Widen(top), shift) | Widen(low) | (Widen(next) << 8), span) + min).Store(target);
            if ((target += Step) >= end)
            {
                return;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<byte> Compress(Vector512<byte> selected, byte* bytes) => Avx512Vbmi2.Compress(default, selected, Vector512.Load(bytes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<uint> Widen(Vector512<byte> bytes) => Avx512F.ConvertToVector512UInt32(bytes.GetLower().GetLower());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<byte> Rest(Vector512<byte> bytes) => Avx512F.AlignRight32(bytes.AsUInt32(), bytes.AsUInt32(), Step / sizeof(uint)).AsByte();
}
