namespace Grasshopper.Benchmarks.Data;

/// <summary>Draws numbers below a count, of which the k-th most popular has a chance proportional to 1/k.</summary>
internal sealed class Zipf
{
    private readonly double[] _cumulative;
    private readonly int[] _starts;
    private readonly int[] _numbers;

    public Zipf(int count, Random random)
    {
        double total = 0;
        _cumulative = [.. Enumerable.Range(1, count).Select(rank => total += 1.0 / rank)];

        // For each equal share of the total, where the search starts. Rows are generated inside some timings, so a draw must be quick.
        _starts = [.. Enumerable.Range(0, count)
            .Select(share => Array.BinarySearch(_cumulative, total * share / count))
            .Select(found => found < 0 ? ~found : found)];

        // A number says nothing about its popularity, as in real keys.
        _numbers = [.. Enumerable.Range(0, count)];
        random.Shuffle(_numbers);
    }

    public int Next(Random random)
    {
        double draw = random.NextDouble();
        int rank = _starts[(int)(draw * _starts.Length)];
        while (_cumulative[rank] < draw * _cumulative[^1])
        {
            rank++;
        }

        return _numbers[rank];
    }
}
