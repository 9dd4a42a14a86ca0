namespace Grasshopper.Benchmarks.Data;

/// <summary>What queries are drawn from, as text: each dimension's distinct values in order, and a random sample of rows.</summary>
internal sealed record Survey(IReadOnlyList<Dimension> Dimensions, string[][] Values, string[][] Sample)
{
    private const double SampleRows = 20_000;

    public static Survey Of<T>(DataSet<T> data)
    {
        var random = new Random(7);
        (Action<T> See, Func<string[]> List)[] collectors = Array.ConvertAll(data.Dimensions, dimension => dimension.Collect());
        List<string[]> sample = [];
        foreach (T row in data.Rows())
        {
            foreach ((Action<T> see, _) in collectors)
            {
                see(row);
            }

            if (random.NextDouble() < SampleRows / data.Count)
            {
                sample.Add([.. data.Dimensions.Select(dimension => dimension.TextOf(row))]);
            }
        }

        return new Survey(data.Dimensions, Array.ConvertAll(collectors, collector => collector.List()), [.. sample]);
    }

    public static Survey Read(IReadOnlyList<Dimension> dimensions, string path)
    {
        string[][] lines = [.. File.ReadLines(path).Select(line => line.Split('\t'))];
        return new Survey(dimensions, lines[..dimensions.Count], lines[dimensions.Count..]);
    }

    public void Write(string path) => File.WriteAllLines(path, Values.Concat(Sample).Select(line => string.Join('\t', line)));
}
