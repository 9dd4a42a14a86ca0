using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;
using Grasshopper.Linq.Segments;

namespace Grasshopper.Linq.Layouts;

/// <summary>
/// Estimates the share of the rows that a workload scans, if blocks are boxes with so many senior bits of each dimension. Each
/// filter's shape is played on a sample of the rows. Dimensions count as independent, unless one lies within the other.
/// </summary>
internal sealed class ScanModel
{
    // A few queries are each played several times, so that the estimate does not hang on a few random rows.
    private const int LeastPlays = 256;

    // A cell with fewer rows of the sample may match whole by chance.
    private const int LeastWholeCell = 8;

    private readonly List<(bool IsTotal, Factor[] Factors)> _plays = [];
    private readonly double[][] _entropies;

    /// <param name="sample">At least one row.</param>
    /// <param name="columns">The dimensions.</param>
    /// <param name="parents">The dimension that each is ranked within, or -1.</param>
    /// <param name="shapes">At least one.</param>
    /// <param name="throwIfStopped">Called from time to time.</param>
    public ScanModel(RowBatch sample, Column[] columns, int[] parents, FilterShape[] shapes, Action throwIfStopped)
    {
        var dimensions = new SampledDimension[columns.Length];
        Widths = [.. columns.Select((_, i) => Sampled(i).Width)];
        Parents = parents;

        // Seeded, so that the same rows and filters get the same advice.
        Random random = new(1);
        foreach (FilterShape shape in Enumerable.Repeat(shapes, Math.Max(1, LeastPlays / shapes.Length)).SelectMany(round => round))
        {
            int anchor = random.Next(sample.Count);
            List<Factor> factors = [];
            foreach (TermShape term in shape.Terms)
            {
                int filtered = Array.IndexOf(columns, term.Column);
                CodeSet codes = dimensions[filtered].Imitate(term, anchor, random);
                for (int dimension = filtered; dimension >= 0; dimension = parents[dimension])
                {
                    factors.Add(new(dimension, dimensions[filtered], codes, new double[Widths[dimension] + 1], new double[Widths[dimension] + 1]));
                }
            }

            _plays.Add((shape.IsTotal, [.. factors]));
        }

        _entropies = [.. dimensions.Select((dimension, i) => Measure(dimension, i, throwIfStopped))];

        // Filters on a parent and on its child both restrict the parent, and the tighter one counts.
        _plays = _plays.ConvertAll(play => (play.IsTotal, play.Factors.OrderBy(factor => factor.Touched[^1]).DistinctBy(factor => factor.Dimension).ToArray()));
        Filtered = [.. _plays.SelectMany(play => play.Factors).Select(factor => factor.Dimension).Distinct().Order()];

        SampledDimension Sampled(int i) => dimensions[i] ??= new(sample, columns[i], parents[i] < 0 ? null : Sampled(parents[i]));
    }

    public int[] Widths { get; }

    public int[] Parents { get; }

    /// <summary>The dimensions that some filter restricts.</summary>
    public int[] Filtered { get; }

    /// <summary>How many halvings of the rows a dimension's next bit is worth, after so many. Less than one where values are skewed.</summary>
    public double Halvings(int dimension, int bits) => _entropies[dimension][bits + 1] - _entropies[dimension][bits];

    public double ShareScanned(int[] bits)
    {
        double sum = 0;
        foreach ((bool isTotal, Factor[] factors) in _plays)
        {
            double touched = 1, whole = isTotal ? 1 : 0;
            foreach (Factor factor in factors)
            {
                touched *= factor.Touched[bits[factor.Dimension]];
                whole *= factor.Whole[bits[factor.Dimension]];
            }

            sum += Math.Max(0, touched - whole);
        }

        return sum / _plays.Count;
    }

    /// <summary>The share scanned if blocks end where a key's bits have halved the rows so many times.</summary>
    public double ShareScanned(int[] owners, double depth)
    {
        int[] bits = new int[Widths.Length];
        foreach (int owner in owners)
        {
            double halvings = Halvings(owner, bits[owner]);
            if (halvings > depth)
            {
                // The last bit splits only some of the blocks.
                double unsplit = ShareScanned(bits);
                bits[owner]++;
                return double.Lerp(unsplit, ShareScanned(bits), depth / halvings);
            }

            bits[owner]++;
            depth -= halvings;
        }

        return ShareScanned(bits);
    }

    // Fills in the factors on one dimension, and returns the entropy of its cells at each number of bits.
    private double[] Measure(SampledDimension dimension, int index, Action throwIfStopped)
    {
        Factor[] factors = [.. _plays.SelectMany(play => play.Factors).Where(factor => factor.Dimension == index)];
        double[] entropies = new double[dimension.Width + 1];
        for (int bits = 0; bits <= dimension.Width; bits++)
        {
            throwIfStopped();
            (int[] cellOf, int[] sizes) = dimension.Cells(bits);
            entropies[bits] = sizes.Sum(size => size * Math.Log2((double)cellOf.Length / size)) / cellOf.Length;
            int[] hits = new int[sizes.Length];
            foreach (Factor factor in factors)
            {
                Count(factor, bits, cellOf, sizes, hits);
            }
        }

        foreach (Factor factor in factors)
        {
            // A child's shares are of its parents' rows. Its block can match whole only once the parent is singled out.
            (double all, double least) = (factor.Touched[0], factor.Touched[^1]);
            for (int bits = 0; bits <= dimension.Width; bits++)
            {
                factor.Whole[bits] = (factor.Source == dimension ? factor.Whole[bits] : factor.Touched[bits] == least ? least : 0) / all;
                factor.Touched[bits] /= all;
            }
        }

        return entropies;
    }

    private static void Count(Factor factor, int bits, int[] cellOf, int[] sizes, int[] hits)
    {
        Array.Clear(hits);
        foreach (CodeRange range in factor.Codes.Ranges)
        {
            foreach (int row in factor.Source.RowsIn(range))
            {
                int size = sizes[cellOf[row]], hit = ++hits[cellOf[row]];
                factor.Touched[bits] += hit == 1 ? size : 0;
                factor.Whole[bits] += hit == size && size >= LeastWholeCell ? size : 0;
            }
        }
    }

    // What a filter on Source does on Dimension, which is Source or an ancestor: for each number of its bits, the share of
    // the rows in cells that hold a match, and in cells that hold nothing else.
    private sealed record Factor(int Dimension, SampledDimension Source, CodeSet Codes, double[] Touched, double[] Whole);
}
