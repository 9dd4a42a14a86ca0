using Grasshopper.Linq.Matching;
using Grasshopper.Linq.Segments;

namespace Grasshopper.Linq.Ordered;

/// <summary>
/// The keys of a curve that meet some point, range and set restrictions. Immutable: each restriction gives a new matcher, for
/// the keys that meet it as well. An unknown dimension, a coordinate that does not fit its dimension, or a key that is longer
/// than the curve's throws <see cref="ArgumentException"/>.
/// </summary>
public sealed class KeyMatcher
{
    // A union of boxes. A box has the allowed coordinates of each dimension, or null for all.
    private readonly CodeSet?[][] _boxes;

    internal KeyMatcher(KeyCurve curve, int dimensions)
        : this(curve, [new CodeSet?[dimensions]])
    {
    }

    private KeyMatcher(KeyCurve curve, CodeSet?[][] boxes)
    {
        (Curve, _boxes) = (curve, boxes);
        Inner = boxes.Length switch { 0 => null, 1 => Combine(boxes[0]), _ => new UnionMatcher([.. boxes.Select(Combine)]) };
    }

    internal KeyCurve Curve { get; }

    /// <summary>Null if no key matches.</summary>
    internal Matcher? Inner { get; }

    /// <summary>Requires one coordinate.</summary>
    public KeyMatcher Point(string dimension, ulong coordinate) => Restrict(dimension, [new(coordinate, coordinate)], nameof(coordinate));

    /// <summary>Requires a coordinate from <paramref name="low"/> to <paramref name="high"/>, both included. If they cross, nothing matches.</summary>
    public KeyMatcher Range(string dimension, ulong low, ulong high) => Restrict(dimension, low <= high ? [new(low, high)] : [], nameof(high));

    /// <summary>Requires one of some coordinates, given in any order.</summary>
    public KeyMatcher Set(string dimension, params IEnumerable<ulong> coordinates)
    {
        ArgumentNullException.ThrowIfNull(coordinates);
        return Restrict(dimension, [.. coordinates.Distinct().Select(coordinate => new CodeRange(coordinate, coordinate))], nameof(coordinates));
    }

    /// <summary>The keys that match this matcher, or another of the same curve.</summary>
    public KeyMatcher Or(KeyMatcher other) => new(Curve, [.. _boxes, .. Of(Curve, other, nameof(other))._boxes]);

    /// <summary>Whether the key meets the restrictions.</summary>
    public bool Match(UInt128 key) => Mismatch(key) == 0;

    /// <summary>The most senior bit, counted from 1 at the junior end, at which the key's prefix agrees with no matching key; 0 if it matches.</summary>
    public int Mismatch(UInt128 key)
    {
        Curve.Checked(key);
        return Inner?.Mismatch(key) ?? Curve.Length;
    }

    /// <summary>The least matching key at or above this one, or null if there is none.</summary>
    public UInt128? Hint(UInt128 key) => Match(key) ? key : Inner is not null && Inner.TryHint(key, out UInt128 hint) ? hint : null;

    internal static KeyMatcher Of(KeyCurve curve, KeyMatcher matcher, string parameter)
    {
        ArgumentNullException.ThrowIfNull(matcher, parameter);
        return matcher.Curve == curve ? matcher : throw new ArgumentException("The matcher comes from another KeyCurve.", parameter);
    }

    private KeyMatcher Restrict(string dimension, List<CodeRange> ranges, string parameter)
    {
        int index = Curve.IndexOf(dimension);
        ranges.ForEach(range => Curve.Checked(index, range.High, parameter));
        var allowed = CodeSet.Of(ranges);
        List<CodeSet?[]> boxes = [];
        foreach (CodeSet?[] box in _boxes)
        {
            if ((box[index]?.Intersect(allowed) ?? allowed) is { IsEmpty: false } left)
            {
                boxes.Add([.. box[..index], left, .. box[(index + 1)..]]);
            }
        }

        return new(Curve, [.. boxes]);
    }

    private CombinedMatcher Combine(CodeSet?[] box)
    {
        Reduction reduction = new(Curve.Length);
        foreach ((int i, CodeSet? allowed) in box.Index())
        {
            if (allowed is not null)
            {
                PatternRange[] patterns = [.. allowed.Ranges.Select(range => new PatternRange(Curve.Layout.PatternOf(i, range.Low), Curve.Layout.PatternOf(i, range.High)))];
                reduction.Add(Curve.Layout.MaskOf(i), patterns);
            }
        }

        return reduction.ToMatcher();
    }
}
