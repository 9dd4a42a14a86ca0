using Grasshopper.Linq.Keys;

namespace Grasshopper.Linq.Ordered;

/// <summary>
/// A generalized Z-curve for a store of your own: it makes one key of up to 128 bits from a coordinate on each dimension. The
/// same arguments always give the same keys. Immutable.
/// </summary>
public sealed class KeyCurve
{
    private readonly string[] _names;
    private readonly int[] _widths;

    /// <param name="layout">The order of the bits. Where it interleaves, the dimensions take turns in the order given, so list the widest first.</param>
    /// <param name="dimensions">Each has a name of its own and from 1 to 64 bits, and together they have at most 128.</param>
    /// <exception cref="ArgumentException">The dimensions are not so, or the layout names one that is not among them.</exception>
    public KeyCurve(CubeLayout layout, params IEnumerable<(string Name, int Bits)> dimensions)
    {
        ArgumentNullException.ThrowIfNull(layout);
        ArgumentNullException.ThrowIfNull(dimensions);
        (string Name, int Bits)[] all = [.. dimensions];
        (_names, _widths) = (Array.ConvertAll(all, dimension => dimension.Name), Array.ConvertAll(all, dimension => dimension.Bits));
        if (FaultOf(all) is { } fault)
        {
            throw new ArgumentException(fault, nameof(dimensions));
        }

        layout.RequireKnown(_names, nameof(layout));
        Layout = layout.Deal(_names, _widths);
        All = new(this, all.Length);
    }

    /// <summary>The bits in a key.</summary>
    public int Length => Layout.Length;

    /// <summary>Matches every key. Other matchers start from it.</summary>
    public KeyMatcher All { get; }

    internal KeyLayout Layout { get; }

    internal UInt128 MaxKey => KeyBits.UpTo(Length);

    /// <summary>The key of a point. A store that compares bytes must be given it with the senior byte first.</summary>
    /// <param name="coordinates">One for each dimension, in their order.</param>
    /// <exception cref="ArgumentException">There are too few or too many, or one does not fit in its dimension's bits.</exception>
    public UInt128 Encode(params ReadOnlySpan<ulong> coordinates)
    {
        if (coordinates.Length != _names.Length)
        {
            throw new ArgumentException($"The curve has {_names.Length} dimensions, but {coordinates.Length} coordinates were given.", nameof(coordinates));
        }

        UInt128 key = 0;
        for (int i = 0; i < coordinates.Length; i++)
        {
            key |= Layout.PatternOf(i, Checked(i, coordinates[i], nameof(coordinates)));
        }

        return key;
    }

    /// <summary>A key's coordinate on one dimension.</summary>
    /// <exception cref="ArgumentException">There is no such dimension, or the key is longer than the curve's.</exception>
    public ulong Decode(UInt128 key, string dimension)
    {
        Checked(key);
        ulong coordinate = 0, bit = 1;
        for (UInt128 mask = Layout.MaskOf(IndexOf(dimension)); mask != 0; mask &= mask - 1, bit <<= 1)
        {
            coordinate |= (key & mask & (0 - mask)) == 0 ? 0 : bit;
        }

        return coordinate;
    }

    /// <summary>Cuts the curve at its senior bits, into partitions that share the entries evenly. For skewed keys, give true counts instead.</summary>
    /// <param name="entries">About how many entries the store has.</param>
    /// <param name="seniorBits">From 0, for one partition, to 16 or the key's length.</param>
    public KeyPartition[] Split(long entries, int seniorBits = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(entries);
        ArgumentOutOfRangeException.ThrowIfNegative(seniorBits);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(seniorBits, Math.Min(16, Length));
        int junior = Length - seniorBits;
        return [.. Enumerable.Range(0, 1 << seniorBits).Select(i => (UInt128)i << junior)
            .Select(first => new KeyPartition(first, first | KeyBits.UpTo(junior), entries >> seniorBits))];
    }

    internal int IndexOf(string dimension) => Array.IndexOf(_names, dimension) is >= 0 and int index
        ? index
        : throw new ArgumentException($"'{dimension}' is not a dimension. The dimensions are {string.Join(", ", _names)}.", nameof(dimension));

    internal ulong Checked(int dimension, ulong coordinate, string parameter) => KeyBits.Head(coordinate) <= _widths[dimension]
        ? coordinate
        : throw new ArgumentOutOfRangeException(parameter, coordinate, $"A coordinate of '{_names[dimension]}' must fit in {_widths[dimension]} bits.");

    internal UInt128 Checked(UInt128 key) =>
        key <= MaxKey ? key : throw new ArgumentOutOfRangeException(nameof(key), key, $"A key of this curve has at most {Length} bits.");

    private static string? FaultOf((string Name, int Bits)[] dimensions)
    {
        HashSet<string> seen = [];
        foreach ((string name, int bits) in dimensions)
        {
            string? fault = string.IsNullOrWhiteSpace(name) ? "The name of a dimension is null or blank."
                : !seen.Add(name) ? $"The dimension '{name}' is named twice."
                : bits is < 1 or > 64 ? $"The dimension '{name}' has {bits} bits. Give it from 1 to 64."
                : null;
            if (fault is not null)
            {
                return fault;
            }
        }

        int length = dimensions.Sum(dimension => dimension.Bits);
        return length is 0 or > KeyBits.Width ? $"The dimensions have {length} bits in all. A key has from 1 to {KeyBits.Width}." : null;
    }
}
