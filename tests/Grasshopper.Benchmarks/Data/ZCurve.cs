using System.Numerics;

namespace Grasshopper.Benchmarks.Data;

/// <summary>Sort keys that give DuckDB a Z-curve like the cube's: coordinates split the rows evenly, and larger dimensions come first.</summary>
internal static class ZCurve
{
    public static ulong[] KeysOf<T>(DataSet<T> data, Survey survey, IEnumerable<T> rows)
    {
        int[] order = [.. Enumerable.Range(0, data.Dimensions.Length).OrderByDescending(dimension => survey.Values[dimension].Length)];
        int[] widths = [.. survey.Values.Select(values => BitOperations.Log2(BitOperations.RoundUpToPowerOf2((uint)values.Length)))];
        (int Dimension, int Round)[] bits =
            [.. (from round in Enumerable.Range(0, 32) from dimension in order where round < widths[dimension] select (dimension, round)).Take(64)];
        Func<T, int>[] rowsBefore = Array.ConvertAll(data.Dimensions, dimension => dimension.RowsBefore(rows));

        // A value's coordinate is the share of the rows that sort before it. The nudge keeps a value that starts just
        // short of a half or a quarter, by chance, on the side where nearly all its rows lie.
        double[] nudges = [.. survey.Values.Select(values => 0.25 / values.Length)];
        uint[] coordinates = new uint[order.Length];
        return [.. rows.Select(row =>
        {
            for (int dimension = 0; dimension < coordinates.Length; dimension++)
            {
                double share = ((double)rowsBefore[dimension](row) / data.Count) + nudges[dimension];
                coordinates[dimension] = uint.CreateSaturating(share * uint.MaxValue);
            }

            ulong key = 0;
            foreach ((int dimension, int round) in bits)
            {
                key = (key << 1) | ((coordinates[dimension] >> (31 - round)) & 1);
            }

            return key;
        })];
    }
}
