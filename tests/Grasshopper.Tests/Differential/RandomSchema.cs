namespace Grasshopper.Tests.Differential;

/// <summary>Row types with open column types, which each seed closes in its own way.</summary>
public static class RandomSchema
{
    internal static Type Choose(Random random)
    {
        Type shape = random.Pick(typeof(One<,>), typeof(Two<,,,>), typeof(Two<,,,>), typeof(Three<,,,,>), typeof(Chain<,,,,>), typeof(Chain<,,,,>), typeof(Six<,,,,,,>));

        // The types that can be summed get extra weight.
        Type Column() => random.OneIn(3)
            ? random.Pick(typeof(int), typeof(int?), typeof(long), typeof(decimal), typeof(decimal?), typeof(double), typeof(string))
            : random.Pick(EdgeValues.Types);
        return random.OneIn(20) ? typeof(Value) : shape.MakeGenericType([.. shape.GetGenericArguments().Select(_ => Column())]);
    }

    public sealed record One<TA, TM>([Dimension] TA A, TM M, int Id) : INumbered;

    public sealed record Two<TA, TB, TM, TN>([Dimension] TA A, [Dimension] TB B, TM M, TN N, int Id) : INumbered
    {
        public TA Alias => A;
    }

    public sealed record Three<TA, TB, TC, TM, TN>(TM M, [Dimension] TA A, [Dimension] TB B, TN N, [Dimension] TC C, int Id) : INumbered;

    // The values are drawn independently, so the data breaks the hierarchy in every way.
    public sealed record Chain<TA, TB, TC, TM, TN>(
        [Dimension(Within = "B")] TA A, [Dimension(Within = "C")] TB B, [Dimension] TC C, TM M, TN N, int Id) : INumbered;

    public sealed record Six<TA, TB, TC, TD, TE, TF, TM>(
        [Dimension] TA A, [Dimension] TB B, [Dimension] TC C, [Dimension] TD D, [Dimension] TE E, [Dimension] TF F, TM M, int Id) : INumbered;

    public readonly record struct Value([Dimension] string A, [Dimension] long? B, decimal M, float? N, [Dimension] int Id) : INumbered;
}
