namespace Grasshopper.Benchmarks.Harness;

/// <summary>Statistics, and the forms in which tables show them.</summary>
internal static class Figures
{
    public static double GeometricMean(this IEnumerable<double> values) => Math.Exp(values.Average(Math.Log));

    public static double GeometricMean(this IEnumerable<Timing> timings) => timings.Select(timing => timing.Microseconds).GeometricMean();

    public static double Median(this IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }

    public static double Median(this IEnumerable<Timing> timings) => timings.Select(timing => timing.Microseconds).Median();

    /// <summary>The peer's time over ours, for each query that both ran.</summary>
    public static double[] Over(this Timing[] peer, Timing[] ours) => [.. peer.Zip(ours, (theirs, mine) => theirs.Microseconds / mine.Microseconds)];

    public static string Number(double value) => value.ToString(Math.Abs(value) >= 100 ? "N0" : Math.Abs(value) >= 10 ? "N1" : "N2");

    public static string Times(double ratio) => ratio < 0.1 ? $"{ratio:G2}x" : $"{Number(ratio)}x";

    public static string Percent(double share) => $"{Number(share * 100)}%";

    public static string Megabytes(long bytes) => Number(bytes / (double)(1 << 20));
}
