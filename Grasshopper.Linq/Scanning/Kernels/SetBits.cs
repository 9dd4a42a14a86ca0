using System.Numerics;
using System.Runtime.CompilerServices;

namespace Grasshopper.Linq.Scanning.Kernels;

/// <summary>Enumerates the positions of the set bits, lowest first.</summary>
internal struct SetBits(ulong bits)
{
    private ulong _bits = bits;

    public int Current { get; private set; }

    public readonly SetBits GetEnumerator() => this;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext()
    {
        if (_bits == 0)
        {
            return false;
        }

        Current = BitOperations.TrailingZeroCount(_bits);
        _bits &= _bits - 1;
        return true;
    }
}
