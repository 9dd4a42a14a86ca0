using Grasshopper.Linq.Format;
using Grasshopper.Linq.Keys;

namespace Grasshopper.Linq;

/// <summary>
/// The order in which dimensions take the bits of the key. A filter gains only from the senior bits of its dimensions, so a
/// layout trades some filters against others; it never changes an answer. Whatever bits a layout does not place come last,
/// interleaved. Immutable, and equal to another that was made by the same call.
/// </summary>
public sealed class CubeLayout : IEquatable<CubeLayout>
{
    private const int CoordinateBits = 64;

    private readonly Kind _kind;
    private readonly (string Dimension, int Weight)[] _parts;

    private CubeLayout(Kind kind, (string Dimension, int Weight)[] parts, string[]? turns = null, CubeLayout? uncut = null)
    {
        (_kind, _parts, Uncut) = (kind, parts, uncut ?? this);
        Turns = turns ?? kind switch
        {
            Kind.Odometer => [.. parts.SelectMany(part => Enumerable.Repeat(part.Dimension, CoordinateBits))],
            Kind.Weighted =>
            [
                .. from part in parts
                   from bit in Enumerable.Range(0, CoordinateBits)
                   orderby (bit + 0.5) / part.Weight
                   select part.Dimension,
            ],
            _ => [.. parts.Select(part => part.Dimension)],
        };
    }

    private enum Kind
    {
        Interleaved,
        Odometer,
        Weighted,
        Explicit,
    }

    /// <summary>The dimensions take one bit each in turn, which serves filters on all of them alike.</summary>
    public static CubeLayout Interleaved { get; } = new(Kind.Interleaved, []);

    /// <summary>The dimensions that are offered a bit, from the senior end. One that has no bits left passes.</summary>
    internal string[] Turns { get; }

    /// <summary>This layout with all its turns, as it was before any <see cref="AfterCut"/>.</summary>
    internal CubeLayout Uncut { get; }

    /// <summary>Each dimension has all its bits before those of the next, as in a compound index.</summary>
    /// <exception cref="ArgumentException">There are no names or more than 128, or one is blank or repeated.</exception>
    public static CubeLayout Odometer(params IEnumerable<string> dimensions) =>
        Checked(Kind.Odometer, dimensions?.Select(name => (name, 1)), nameof(dimensions));

    /// <summary>The dimensions take bits in proportion to their weights: one of weight 2 takes two for each that one of weight 1 takes.</summary>
    /// <exception cref="ArgumentException">There are no names or more than 128, one is blank or repeated, or a weight is below 1.</exception>
    public static CubeLayout Weighted(params IEnumerable<(string Dimension, int Weight)> weights) => Checked(Kind.Weighted, weights, nameof(weights));

    /// <summary>Names the dimension of each bit, from the senior end. A mention of one that has no bits left is passed over.</summary>
    /// <exception cref="ArgumentException">There are no names or more than 128, or one is blank.</exception>
    public static CubeLayout Explicit(params IEnumerable<string> bits) => Checked(Kind.Explicit, bits?.Select(name => (name, 1)), nameof(bits));

    /// <inheritdoc/>
    public bool Equals(CubeLayout? other) => other is not null && _kind == other._kind && _parts.SequenceEqual(other._parts);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as CubeLayout);

    /// <inheritdoc/>
    public override int GetHashCode() => _parts.Aggregate((int)_kind, HashCode.Combine);

    /// <summary>The call that makes this layout, such as <c>Odometer("Day", "City")</c>.</summary>
    public override string ToString() => _kind == Kind.Interleaved
        ? nameof(Interleaved)
        : $"{_kind}({string.Join(", ", _parts.Select(part => _kind == Kind.Weighted ? $"(\"{part.Dimension}\", {part.Weight})" : $"\"{part.Dimension}\""))})";

    internal static CubeLayout Read(ByteReader reader)
    {
        var kind = (Kind)reader.ReadInt((int)Kind.Explicit);
        var parts = new (string Dimension, int Weight)[reader.ReadInt(KeyBits.Width)];
        for (int i = 0; i < parts.Length; i++)
        {
            parts[i] = (reader.ReadString(), reader.ReadInt(kind == Kind.Weighted ? int.MaxValue : 1));
        }

        reader.Require(kind == Kind.Interleaved ? parts.Length == 0 : FaultOf(kind, parts) is null, "a layout is not valid");
        return kind == Kind.Interleaved ? Interleaved : new(kind, parts);
    }

    internal void Write(ByteWriter writer)
    {
        writer.WriteCount((int)_kind);
        writer.WriteCount(_parts.Length);
        foreach ((string dimension, int weight) in _parts)
        {
            writer.WriteString(dimension);
            writer.WriteCount(weight);
        }
    }

    /// <exception cref="ArgumentException">The layout names something that is not among the dimensions.</exception>
    internal void RequireKnown(IEnumerable<string> dimensions, string parameter)
    {
        if (Turns.Except(dimensions).FirstOrDefault() is { } unknown)
        {
            throw new ArgumentException($"The layout names '{unknown}', which is not a dimension. The dimensions are {string.Join(", ", dimensions)}.", parameter);
        }
    }

    /// <summary>Lays out a key. Names that are not among the dimensions are passed over.</summary>
    /// <param name="dimensions">In the order in which they take turns when interleaved.</param>
    /// <param name="widths">The bits in each one's coordinate.</param>
    /// <param name="parents">The dimension that each lies within, or -1. Null if there is no hierarchy.</param>
    internal KeyLayout Deal(string[] dimensions, IReadOnlyList<int> widths, int[]? parents = null) =>
        KeyLayout.Deal(widths, Turns.Select(name => Array.IndexOf(dimensions, name)).Where(dimension => dimension >= 0), parents);

    /// <summary>The same layout inside one half of the space, where a cut has taken a dimension's first turn.</summary>
    internal CubeLayout AfterCut(string dimension) =>
        Array.IndexOf(Turns, dimension) is >= 0 and int turn ? new(_kind, _parts, [.. Turns[..turn], .. Turns[(turn + 1)..]], Uncut) : this;

    /// <summary>The same layout inside a region whose cuts were all on other dimensions, so that these get their turns first.</summary>
    internal CubeLayout After(string[] turns) => new(_kind, _parts, [.. turns, .. Turns], Uncut);

    private static CubeLayout Checked(Kind kind, IEnumerable<(string, int)>? given, string parameter)
    {
        ArgumentNullException.ThrowIfNull(given, parameter);
        (string, int)[] parts = [.. given.Take(KeyBits.Width + 1)];
        return FaultOf(kind, parts) is { } fault ? throw new ArgumentException(fault, parameter) : new(kind, parts);
    }

    private static string? FaultOf(Kind kind, (string Dimension, int Weight)[] parts)
    {
        HashSet<string> seen = [];
        foreach ((string dimension, int weight) in parts)
        {
            string? fault = string.IsNullOrWhiteSpace(dimension) ? "The name of a dimension is null or blank."
                : weight < 1 ? $"The weight of '{dimension}' is {weight}. Give it at least 1, or leave it out so that its bits come last."
                : !seen.Add(dimension) && kind != Kind.Explicit ? $"The dimension '{dimension}' is named twice."
                : null;
            if (fault is not null)
            {
                return fault;
            }
        }

        return parts.Length is 0 or > KeyBits.Width ? $"A layout takes from 1 to {KeyBits.Width} names, since a key has at most that many bits." : null;
    }
}
