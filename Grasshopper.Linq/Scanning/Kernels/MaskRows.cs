using System.Numerics;
using System.Runtime.CompilerServices;
using Grasshopper.Linq.Segments;

namespace Grasshopper.Linq.Scanning.Kernels;

/// <summary>Enumerates the rows of one block that a mask has.</summary>
internal ref struct MaskRows(ReadOnlySpan<ulong> words, uint live)
{
    private readonly ReadOnlySpan<ulong> _words = words;
    private uint _live = live;
    private ulong _bits;
    private int _firstRow;

    public int Current { get; private set; }

    public readonly MaskRows GetEnumerator() => this;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext()
    {
        if (_bits == 0)
        {
            if (_live == 0)
            {
                return false;
            }

            int word = BitOperations.TrailingZeroCount(_live);
            (_bits, _firstRow) = (_words[word], word * SlicedBlock.WordRows);
            _live &= _live - 1;
        }

        Current = _firstRow + BitOperations.TrailingZeroCount(_bits);
        _bits &= _bits - 1;
        return true;
    }
}
