namespace Grasshopper.Tests.Semantics;

/// <summary>One value, both as a dimension and as a measure, beside a second dimension.</summary>
public sealed record Probe<T>([Dimension] T X, [Dimension] int Other, T M, int Id) : INumbered;

internal static class Probe
{
    /// <summary>Repeats the values over several blocks, so that skipping really happens.</summary>
    public static QueryAsserter<Probe<T>> Of<T>(params T[] values)
    {
        var random = new Random(values.Length);
        T[] repeated = [.. Enumerable.Repeat(values, Math.Max(10, 80 / values.Length)).SelectMany(all => all)];
        random.Shuffle(repeated);
        return new(repeated.Select((value, id) => new Probe<T>(value, random.Next(3), value, id)), Tunings.Small, Tunings.Offsets);
    }
}
