using System.Numerics;
using Grasshopper.Linq.Format;
using Grasshopper.Linq.Keys;

namespace Grasshopper.Linq.Segments;

/// <summary>
/// The pairs of a child's code and its parent's that occur in a segment. A pair's coordinate is the child's rank among that
/// parent's children, spread over the whole width so that each senior bit halves every parent. A child that occurs under
/// several parents has a pair for each, which is all that a broken hierarchy costs.
/// </summary>
internal sealed class RankTable : IPartContent
{
    /// <summary>The most pairs, and so the most codes on either side.</summary>
    public const int MaxPairs = 1 << 16;

    // The pairs of one child lie together, in the order of their parents.
    private readonly int[] _starts;
    private readonly ushort[] _parents;
    private readonly ushort[] _coordinates;
    private readonly int _parentCodes;

    /// <param name="pairs">Distinct and rising, as <see cref="Pair"/> makes them.</param>
    /// <param name="childCodes">The number of the child's codes.</param>
    public RankTable(ReadOnlySpan<uint> pairs, int childCodes)
    {
        (_starts, _parents, _coordinates) = (new int[childCodes + 1], new ushort[pairs.Length], new ushort[pairs.Length]);
        for (int i = 0; i < pairs.Length; i++)
        {
            _starts[(pairs[i] >> 16) + 1]++;
            _parents[i] = (ushort)pairs[i];
            _parentCodes = Math.Max(_parentCodes, _parents[i] + 1);
        }

        for (int child = 0; child < childCodes; child++)
        {
            _starts[child + 1] += _starts[child];
        }

        int[] children = new int[_parentCodes];
        for (int i = 0; i < pairs.Length; i++)
        {
            _coordinates[i] = (ushort)children[_parents[i]]++;
        }

        Width = KeyBits.Head((ulong)children.Max() - 1);
        for (int i = 0; i < pairs.Length; i++)
        {
            _coordinates[i] = (ushort)(((long)_coordinates[i] << Width) / children[_parents[i]]);
        }
    }

    /// <summary>The bits in a coordinate: enough for the parent with the most children.</summary>
    public int Width { get; }

    public long Bytes => (4L * _starts.Length) + (4L * _parents.Length);

    public static uint Pair(ulong child, ulong parent) => (uint)((child << 16) | parent);

    /// <summary>Reads a table that must fit the key's width and the two columns, whose codes are below <see cref="MaxPairs"/>.</summary>
    public static Func<ByteReader, RankTable> Reader(int width, ulong maxChild, ulong maxParent) => reader =>
    {
        List<uint> pairs = [];
        for (ulong child = 0; child <= maxChild; child++)
        {
            int count = reader.ReadInt(MaxPairs - pairs.Count);
            reader.Require(count > 0, "a value of a hierarchy has no parent");
            for (; count > 0; count--)
            {
                pairs.Add(Pair(child, (ulong)reader.ReadLong((long)maxParent)));
                reader.Require(pairs is not [.., var before, var last] || before < last, "a hierarchy is out of order");
            }
        }

        RankTable table = new([.. pairs], (int)maxChild + 1);
        reader.Require(table.Width == width, "a hierarchy does not fit the key");
        return table;
    };

    public void Write(ByteWriter writer)
    {
        for (int child = 0; child + 1 < _starts.Length; child++)
        {
            writer.WriteCount(_starts[child + 1] - _starts[child]);
            foreach (ushort parent in _parents.AsSpan(_starts[child].._starts[child + 1]))
            {
                writer.WriteCount(parent);
            }
        }
    }

    /// <summary>The coordinate of a pair that occurs.</summary>
    public ulong CoordinateOf(ulong child, ulong parent)
    {
        int first = _starts[child];
        return _coordinates[_parents[first] == parent ? first : first + _parents.AsSpan(first.._starts[child + 1]).BinarySearch((ushort)parent)];
    }

    /// <summary>The parents under which some children occur.</summary>
    public CodeSet ParentsOf(CodeSet children) => Collect(children, _parents, _parentCodes);

    /// <summary>The coordinates that some children have, under any parent.</summary>
    public CodeSet CoordinatesOf(CodeSet children) => Collect(children, _coordinates, 1 << Width);

    // A bitmap sorts the values and drops their repeats in one pass, however many children there are.
    private CodeSet Collect(CodeSet children, ushort[] values, int limit)
    {
        Span<ulong> seen = stackalloc ulong[(limit + 63) / 64];
        foreach (CodeRange range in children.Ranges)
        {
            foreach (ushort value in values.AsSpan(_starts[range.Low].._starts[range.High + 1]))
            {
                seen[value / 64] |= 1UL << value;
            }
        }

        List<CodeRange> runs = [];
        for (int word = 0; word < seen.Length; word++)
        {
            for (ulong bits = seen[word]; bits != 0; bits &= bits + (bits & (0 - bits)))
            {
                int start = BitOperations.TrailingZeroCount(bits), length = BitOperations.TrailingZeroCount(~(bits >> start));
                runs.Add(new((ulong)((word * 64) + start), (ulong)((word * 64) + start + length - 1)));
            }
        }

        return CodeSet.Of(runs);
    }
}
