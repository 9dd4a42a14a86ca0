using System.Numerics;
using System.Runtime.CompilerServices;
using Grasshopper.Linq.Format;
using Grasshopper.Linq.Segments;

namespace Grasshopper.Linq.Scanning.Kernels;

/// <summary>A bit for each row of a page, in words of 64 rows. A word that is not live counts as zero, whatever it holds.</summary>
internal sealed class PageMask
{
    public const int BlockWords = Tuning.MaxBlockRows / SlicedBlock.WordRows;

    private readonly ulong[] _words = new ulong[BlockIndex.PageBlocks * BlockWords];

    /// <summary>For each block, a bit for each word that has a row.</summary>
    public uint[] Live { get; } = new uint[BlockIndex.PageBlocks];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<ulong> Words(int block) => _words.AsSpan(block * BlockWords, BlockWords);

    /// <summary>Selects every row of a block but those in a bitmap.</summary>
    public void Fill(int block, int rows, ulong[]? except)
    {
        Span<ulong> words = Words(block);
        int last = (rows - 1) / SlicedBlock.WordRows;
        words.Fill(ulong.MaxValue);
        words[last] = ulong.MaxValue >> -rows;
        uint live = (2u << last) - 1;
        for (int word = 0; except is not null && word <= last; word++)
        {
            live &= (words[word] &= ~except[word]) == 0 ? ~(1u << word) : uint.MaxValue;
        }

        Live[block] = live;
    }

    public int Count(int block)
    {
        Span<ulong> words = Words(block);
        int count = 0;
        foreach (int word in new SetBits(Live[block]))
        {
            count += BitOperations.PopCount(words[word]);
        }

        return count;
    }

    /// <summary>Adds a block's rows from another mask.</summary>
    public void Include(PageMask other, int block)
    {
        Span<ulong> words = Words(block), added = other.Words(block);
        foreach (int word in new SetBits(other.Live[block]))
        {
            words[word] = (Live[block] & (1u << word)) == 0 ? added[word] : words[word] | added[word];
        }

        Live[block] |= other.Live[block];
    }

    /// <summary>Removes the rows of a block that another mask has.</summary>
    public void Exclude(PageMask other, int block)
    {
        Span<ulong> words = Words(block), removed = other.Words(block);
        foreach (int word in new SetBits(Live[block] & other.Live[block]))
        {
            Live[block] &= (words[word] &= ~removed[word]) == 0 ? ~(1u << word) : uint.MaxValue;
        }
    }

    public void Remove(int block, int row)
    {
        int word = row / SlicedBlock.WordRows;
        Live[block] &= (Words(block)[word] &= ~(1UL << row)) == 0 ? ~(1u << word) : uint.MaxValue;
    }
}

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
