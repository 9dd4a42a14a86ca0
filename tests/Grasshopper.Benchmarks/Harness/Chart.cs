using ScottPlot;
using ScottPlot.TickGenerators;
using SkiaSharp;

namespace Grasshopper.Benchmarks.Harness;

/// <summary>The plot of the workload. In a kept directory it gathers the latest ratios of several runs.</summary>
internal sealed class Chart(string root)
{
    // Colours that stay apart for colour-blind readers, with a shape each besides.
    private static readonly (string Peer, string Colour, MarkerShape Shape)[] s_series =
    [
        ("Our crawler", "#009E73", MarkerShape.FilledTriangleUp),
        ("SQLite", "#0072B2", MarkerShape.FilledSquare),
        ("LINQ to Objects", "#CC79A7", MarkerShape.FilledDiamond),
        ("DuckDB at its best", "#D55E00", MarkerShape.FilledCircle),
    ];

    private readonly Ledger _ratios = new(Path.Combine(root, "ratios.tsv"));

    public bool HasChanged { get; private set; }

    public void Add(string row, string peer, double ratio)
    {
        _ratios.Write($"{row}|{peer}", $"{ratio}");
        HasChanged = true;
    }

    public void Save(string path)
    {
        var points = _ratios.Entries
            .Select(entry => (Row: entry.Key.Split('|')[0], Peer: entry.Key.Split('|')[1], Ratio: double.Parse(entry.Value)))
            .ToList();
        List<string> rows = [.. points.Select(point => point.Row).Distinct().Reverse()];
        Fonts.Default = Array.Find(["Arial", "DejaVu Sans"], SKFontManager.Default.FontFamilies.Contains) ?? Fonts.Default;
        using var plot = new Plot();
        plot.Add.VerticalLine(0, 2, Colors.Black).LegendText = "Grasshopper";
        foreach ((string peer, string colour, MarkerShape shape) in s_series)
        {
            foreach ((int index, (string row, _, double ratio)) in points.Where(point => point.Peer == peer).Index())
            {
                (double x, double y) = (Math.Log10(ratio), rows.IndexOf(row));
                plot.Add.Marker(x, y, shape, 12, Color.FromHex(colour)).LegendText = index == 0 ? peer : "";
                if (shape == MarkerShape.FilledCircle)
                {
                    ScottPlot.Plottables.Text label = plot.Add.Text(Figures.Times(ratio), x, y + 0.12);
                    (label.LabelAlignment, label.LabelFontColor) = (Alignment.LowerCenter, Color.FromHex(colour));
                }
            }
        }

        double[] powers = [.. Enumerable.Range(-3, 10).Select(power => (double)power)];
        plot.Axes.Bottom.TickGenerator = new NumericManual(powers, [.. powers.Select(power => $"{Math.Pow(10, power):#,0.###}x")]);
        plot.Axes.Left.TickGenerator = new NumericManual([.. rows.Select((_, y) => (double)y)], [.. rows]);
        double[] xs = [0, .. points.Select(point => Math.Log10(point.Ratio))];
        plot.Axes.SetLimits(xs.Min() - 0.3, xs.Max() + 0.3, -0.6, rows.Count - 0.3);
        plot.Title($"Ad-hoc queries on {Report.Machine}", 15);
        plot.XLabel("Time relative to Grasshopper (geometric mean; further right is slower)", 14);
        plot.ShowLegend(Edge.Bottom);
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        plot.Save(path, 1000, 160 + (40 * rows.Count));
    }
}
