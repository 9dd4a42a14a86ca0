using System.Collections.Immutable;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Cluster.Maps;

/// <summary>The part of the space that some cuts leave. An end that is null is open, and only an open low end lets nulls in.</summary>
internal sealed class Box(ImmutableDictionary<Column, Box.Side> sides)
{
    public static Box Everything { get; } = new([]);

    public Box Below(Cut cut) => new(sides.SetItem(cut.Column, sides.GetValueOrDefault(cut.Column) with { End = cut.Value }));

    public Box Above(Cut cut) => new(sides.SetItem(cut.Column, sides.GetValueOrDefault(cut.Column) with { Start = cut.Value }));

    /// <summary>False only if the filter admits no row in the box.</summary>
    public bool MayMeet(Filter filter) => filter switch
    {
        Filter.And and => Array.TrueForAll(and.Parts, MayMeet),
        Filter.Or or => Array.Exists(or.Parts, MayMeet),
        Filter.Term term when sides.TryGetValue(term.Column, out Side side) => (term.ThrowsOnNull && side.Start is null) || MayMeet(term, side),
        _ => true,
    };

    private static bool MayMeet(Filter.Term term, Side side)
    {
        var values = BoxedValues.Of(term.Column);
        return (term.Test, term.IsNegated) switch
        {
            (ValueTest.IsNull, false) => side.Start is null,
            (ValueTest.Members members, false) => members.Values.Cast<object?>().Any(member => Reaches(member, isIncluded: true) && IsBeforeEnd(member)),
            (ValueTest.Range range, false) => (range.High is null || Reaches(range.High, range.IncludesHigh)) && (range.Low is null || IsBeforeEnd(range.Low)),
            (ValueTest.Range range, true) => side.Start is null
                || (range.Low is not null && Reaches(range.Low, !range.IncludesLow)) || (range.High is not null && IsBeforeEnd(range.High)),
            _ => true,
        };

        bool Reaches(object? value, bool isIncluded) => side.Start is null || values.Compare(value, side.Start) >= (isIncluded ? 0 : 1);

        bool IsBeforeEnd(object? value) => side.End is null || values.Compare(value, side.End) < 0;
    }

    /// <summary>The values from <paramref name="Start"/> up to, but without, <paramref name="End"/>.</summary>
    public readonly record struct Side(object? Start, object? End);
}
