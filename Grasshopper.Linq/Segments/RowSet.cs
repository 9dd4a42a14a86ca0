using System.Numerics;
using Grasshopper.Linq.Format;
using Grasshopper.Linq.Keys;

namespace Grasshopper.Linq.Segments;

/// <summary>Some rows of one segment, as a bitmap for each block that has any. It is not changed once a snapshot holds it.</summary>
internal sealed class RowSet(BlockIndex blocks)
{
    private readonly ulong[]?[] _bitmaps = new ulong[]?[blocks.Count];
    private readonly uint[] _pages = new uint[blocks.Pages];

    public int Count { get; private set; }

    public static RowSet Read(ByteReader reader, BlockIndex blocks)
    {
        RowSet rows = new(blocks);
        for (int left = reader.ReadCount(); left > 0; left--)
        {
            int block = reader.ReadInt(blocks.Count - 1);
            for (int first = 0; first < blocks.RowsOf(block); first += SlicedBlock.WordRows)
            {
                ulong bits = reader.ReadNumber();
                reader.Require(first + KeyBits.Head(bits) <= blocks.RowsOf(block), "a deleted row lies outside its block");
                rows.Add(block, first / SlicedBlock.WordRows, bits);
            }
        }

        return rows;
    }

    /// <summary>A segment's set among some, which is added if there is none yet.</summary>
    public static RowSet Of(Dictionary<Segment, RowSet> sets, Segment segment) => sets.GetValueOrDefault(segment) ?? (sets[segment] = new(segment.Blocks));

    /// <summary>A bit for each block of a page that has rows in the set.</summary>
    public uint BlocksOf(int page) => _pages[page];

    public ulong[]? BitmapOf(int block) => _bitmaps[block];

    public void Add(int block, int row) => Add(block, row / SlicedBlock.WordRows, 1UL << row);

    public void Add(int block, int word, ulong bits)
    {
        if (bits == 0)
        {
            return;
        }

        ulong[] bitmap = _bitmaps[block] ??= new ulong[(blocks.RowsOf(block) + SlicedBlock.WordRows - 1) / SlicedBlock.WordRows];
        Count += BitOperations.PopCount(bits & ~bitmap[word]);
        bitmap[word] |= bits;
        _pages[block / BlockIndex.PageBlocks] |= 1u << block;
    }

    /// <summary>A new set, which shares the bitmaps that only the other has.</summary>
    public RowSet Union(RowSet? other)
    {
        if (other is null)
        {
            return this;
        }

        RowSet union = new(blocks) { Count = other.Count };
        other._bitmaps.CopyTo(union._bitmaps, 0);
        other._pages.CopyTo(union._pages, 0);
        foreach (int block in Blocks())
        {
            union._bitmaps[block] = (ulong[]?)other._bitmaps[block]?.Clone();
            for (int word = 0; word < _bitmaps[block]!.Length; word++)
            {
                union.Add(block, word, _bitmaps[block]![word]);
            }
        }

        return union;
    }

    /// <summary>The rows that are in this set and not in the other, in order.</summary>
    public IEnumerable<(int Block, int Row)> Except(RowSet? other)
    {
        foreach (int block in Blocks())
        {
            for (int word = 0; word < _bitmaps[block]!.Length; word++)
            {
                for (ulong bits = _bitmaps[block]![word] & ~(other?._bitmaps[block]?[word] ?? 0); bits != 0; bits &= bits - 1)
                {
                    yield return (block, (word * SlicedBlock.WordRows) + BitOperations.TrailingZeroCount(bits));
                }
            }
        }
    }

    public void Write(ByteWriter writer)
    {
        writer.WriteCount(Blocks().Count());
        foreach (int block in Blocks())
        {
            writer.WriteCount(block);
            Array.ForEach(_bitmaps[block]!, writer.WriteNumber);
        }
    }

    private IEnumerable<int> Blocks() => Enumerable.Range(0, _bitmaps.Length).Where(block => _bitmaps[block] is not null);
}
