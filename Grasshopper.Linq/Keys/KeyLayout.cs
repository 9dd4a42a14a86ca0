namespace Grasshopper.Linq.Keys;

/// <summary>
/// A generalized Z-curve: which dimension owns each bit of the key. A dimension's bits keep their order, so a masked key
/// compares like that dimension's coordinate. Where the key is too short for all, dimensions lose junior bits.
/// </summary>
internal sealed class KeyLayout
{
    private readonly UInt128[] _masks;
    private readonly int[] _dropped;

    /// <param name="widths">The bits in each dimension's coordinate.</param>
    /// <param name="owners">The dimension that owns each bit of the key, from the senior end.</param>
    public KeyLayout(IReadOnlyList<int> widths, int[] owners)
    {
        Owners = owners;
        _masks = new UInt128[widths.Count];
        _dropped = [.. widths];
        for (int i = 0; i < owners.Length; i++)
        {
            _masks[owners[i]] |= UInt128.One << (owners.Length - 1 - i);
            _dropped[owners[i]]--;
        }
    }

    public int[] Owners { get; }

    public int Length => Owners.Length;

    /// <summary>Deals out the key one bit at a time, to the dimensions in the order given.</summary>
    public static KeyLayout Interleave(IReadOnlyList<int> widths)
    {
        IEnumerable<int> owners =
            from round in Enumerable.Range(0, 64)
            from dimension in Enumerable.Range(0, widths.Count)
            where round < widths[dimension]
            select dimension;
        return new KeyLayout(widths, [.. owners.Take(KeyBits.Width)]);
    }

    public UInt128 MaskOf(int dimension) => _masks[dimension];

    /// <summary>The number of junior bits of a coordinate that the key has no room for.</summary>
    public int DroppedBits(int dimension) => _dropped[dimension];

    /// <summary>A coordinate's part of the key.</summary>
    public UInt128 PatternOf(int dimension, ulong coordinate) => KeyBits.Deposit(coordinate >> _dropped[dimension], _masks[dimension]);
}
