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

    /// <summary>Offers a bit to each dimension in a list of turns, and interleaves the bits that are left.</summary>
    /// <param name="widths">The bits in each dimension's coordinate.</param>
    /// <param name="turns">Dimensions, from the senior end.</param>
    /// <param name="parents">The dimension that each lies within, or -1. Null if there is no hierarchy.</param>
    public static KeyLayout Deal(IReadOnlyList<int> widths, IEnumerable<int> turns, int[]? parents)
    {
        int[] left = [.. widths], owners = new int[Math.Min(KeyBits.Width, left.Sum())];
        int dealt = 0;
        List<(int Ancestor, int Lender)> loans = [];
        foreach (int turn in turns)
        {
            Offer(turn);
        }

        for (int turn = 0; dealt < owners.Length; turn = (turn + 1) % left.Length)
        {
            Offer(turn);
        }

        return new KeyLayout(widths, owners);

        // An ancestor that has run out of bits pays back the turns that it took, so a hierarchy keeps its share of the key.
        void Offer(int turn)
        {
            if (dealt < owners.Length && Taker(turn, left, parents) is >= 0 and int taker)
            {
                left[taker]--;
                owners[dealt++] = taker;
                if (taker != turn)
                {
                    loans.Add((taker, turn));
                }
            }
            else if (loans.Count > 0)
            {
                Repay(turn);
            }
        }

        void Repay(int ancestor)
        {
            if (loans.FindIndex(loan => loan.Ancestor == ancestor) is >= 0 and int first)
            {
                int lender = loans[first].Lender;
                loans.RemoveAt(first);
                Offer(lender);
            }
        }
    }

    /// <summary>
    /// Who takes a dimension's turn, or -1 for no one. A rank within a parent says little until the parent is known, so the
    /// turn goes to the highest ancestor that has bits left.
    /// </summary>
    public static int Taker(int dimension, int[] bitsLeft, int[]? parents)
    {
        int taker = -1;
        for (; dimension >= 0; dimension = parents?[dimension] ?? -1)
        {
            taker = bitsLeft[dimension] > 0 ? dimension : taker;
        }

        return taker;
    }

    public UInt128 MaskOf(int dimension) => _masks[dimension];

    /// <summary>The number of junior bits of a coordinate that the key has no room for.</summary>
    public int DroppedBits(int dimension) => _dropped[dimension];

    /// <summary>A coordinate's part of the key.</summary>
    public UInt128 PatternOf(int dimension, ulong coordinate) => KeyBits.Deposit(coordinate >> _dropped[dimension], _masks[dimension]);
}
