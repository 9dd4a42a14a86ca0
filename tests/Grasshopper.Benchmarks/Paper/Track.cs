using Grasshopper.Benchmarks.Data;
using Grasshopper.Benchmarks.Engines;
using Grasshopper.Linq;
using Grasshopper.Linq.Ordered;

namespace Grasshopper.Benchmarks.Paper;

/// <summary>One store, with the racers on it.</summary>
/// <param name="Sweep">Grasshoppers with fixed thresholds, each under the number of senior bits that it hops on.</param>
/// <param name="ScanToSeek">The R that the grasshopper is using.</param>
internal sealed record Track(string Name, IEngine Crawler, IEngine Frog, IEngine Grasshopper, (int Bits, IEngine Engine)[] Sweep, Func<double> ScanToSeek)
{
    public IEngine[] Racers => [Crawler, Frog, Grasshopper, .. Sweep.Select(fixedOne => fixedOne.Engine)];

    /// <summary>Whether R has been measured. A cube does that in the background, once it is in use.</summary>
    public Func<bool> IsReady { get; private init; } = () => true;

    public static Track Of(string name, Func<IKeyCursor<int>> openCursor, long entries)
    {
        KeyCurve curve = OwnStoreEngine.Curve;
        OrderedStore<int> store = new(curve, openCursor, curve.Split(entries));
        store = store with { ScanToSeek = store.MeasureScanToSeek() };
        return new(
            name,
            Racer("Crawler", curve.Length),
            Racer("Frog", 0),
            Racer("Grasshopper", null),
            [.. new[] { 6, 10, 12, 14, 16, 18, 20, 24 }.Select(bits => (bits, Racer($"{bits} bits", curve.Length - bits)))],
            () => store.ScanToSeek);

        IEngine Racer(string racer, int? threshold) => new OwnStoreEngine(store with { Threshold = threshold }, racer);
    }

    public static Track Of(string name, DataSet<Call> data, Cube<Call> cube)
    {
        int length = cube.Explain().KeyLength;
        return new(
            name,
            Racer("Crawler", cube.WithStrategy(ScanStrategy.Crawler)),
            Racer("Frog", cube.WithStrategy(ScanStrategy.Frog)),
            Racer("Grasshopper", cube.WithStrategy(ScanStrategy.Grasshopper)),
            [.. new[] { 0, 4, 6, 8, 10, 12, 14, 16 }.Select(bits => (bits, Racer($"{bits} bits", cube.WithThreshold(Math.Max(0, length - bits)))))],
            () => cube.Explain().ScanToSeek)
        {
            IsReady = () => data.Count < 1 << 20 || cube.Where(r => r.D1 == 0).Explain().ToString().Contains("(measured)"),
        };

        IEngine Racer(string racer, IQueryable<Call> rows) => new CubeEngine<Call>(data, rows, racer);
    }
}
