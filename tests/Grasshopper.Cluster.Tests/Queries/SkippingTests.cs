using Grasshopper.Cluster.Maps;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Cluster.Tests.Queries;

/// <summary>Every kind of term against every interval of a small column, by brute force.</summary>
public sealed class SkippingTests
{
    private static readonly Column Rating = RowSchema.Of(typeof(Sale)).Columns.Single(column => column.Name == nameof(Sale.Rating));

    // Cuts and the ends of ranges are even, so that a value lies between any two.
    private static readonly byte?[] Ends = [null, 2, 4, 6];
    private static readonly byte?[] Values = [null, 1, 2, 3, 4, 5, 6, 7];
    private static readonly bool[] Flags = [false, true];

    [Test]
    public void A_region_is_skipped_only_if_a_term_admits_none_of_its_values()
    {
        int skipped = 0;
        foreach ((byte? start, byte? end) in from start in Ends from end in Ends where !(start >= end) select (start, end))
        {
            Box box = start is null ? Box.Everything : Box.Everything.Above(new(Rating, start, null, null));
            box = end is null ? box : box.Below(new(Rating, end, null, null));
            byte?[] inside = [.. Values.Where(value => (start is null || value >= start) && !(value >= end))];
            foreach (Filter.Term term in from test in Tests() from isNegated in Flags from throws in Flags select new Filter.Term(Rating, test, isNegated, throws))
            {
                skipped += box.MayMeet(term) ? 0 : 1;
                Assert.That(box.MayMeet(term) || !inside.Any(value => Admits(term, value)), $"From {start} to {end}: {term}");
            }
        }

        Assert.That(skipped, Is.GreaterThan(500));
    }

    private static IEnumerable<ValueTest> Tests() =>
    [
        new ValueTest.IsNull(),
        .. from first in Values from second in Ends select new ValueTest.Members(new[] { first, second }),
        .. from low in Ends from high in Ends from hasLow in Flags from hasHigh in Flags select new ValueTest.Range(low, hasLow, high, hasHigh),
    ];

    private static bool Admits(Filter.Term term, byte? value) => (term.ThrowsOnNull && value is null) || term.IsNegated != term.Test switch
    {
        ValueTest.Members members => ((byte?[])members.Values).Contains(value),
        ValueTest.Range range => value is not null
            && !(range.IncludesLow ? value < (byte?)range.Low : value <= (byte?)range.Low)
            && !(range.IncludesHigh ? value > (byte?)range.High : value >= (byte?)range.High),
        _ => value is null,
    };
}
