using Grasshopper.Benchmarks.Harness;
using ScottPlot;
using ScottPlot.TickGenerators;
using SkiaSharp;

namespace Grasshopper.Benchmarks.Paper;

/// <summary>The plot of the paper's race, a panel for each store. In a kept directory it gathers the latest figures of several runs.</summary>
internal sealed class RacePlot(string root)
{
    private readonly Ledger _stores = new(Path.Combine(root, "race.tsv"));

    public bool HasChanged { get; private set; }

    public void Add(string store, double crawler, double frog, double grasshopper, (int Bits, double Mean)[] sweep)
    {
        _stores.Write(store, string.Join(' ', [crawler, frog, grasshopper, .. sweep.SelectMany(point => new[] { point.Bits, point.Mean })]));
        HasChanged = true;
    }

    public void Save(string path)
    {
        var panels = new Multiplot();
        int count = _stores.Entries.Count, columns = Math.Min(2, count), rows = (count + 1) / 2;
        panels.AddPlots(count);
        panels.Layout = new ScottPlot.MultiplotLayouts.Grid(rows, columns);
        foreach ((int i, (string store, string figures)) in _stores.Entries.Index())
        {
            Draw(panels.GetPlot(i), store, Array.ConvertAll(figures.Split(' '), double.Parse), hasLegend: i == 0);
        }

        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        panels.SavePng(path, 520 * columns, 370 * rows);
    }

    private static void Draw(Plot plot, string store, double[] figures, bool hasLegend)
    {
        double[][] sweep = [.. figures[3..].Chunk(2)];
        (double[] bits, double[] times) = ([.. sweep.Select(point => point[0])], [.. sweep.Select(point => point[1] / 1000)]);
        plot.Add.HorizontalLine(figures[0] / 1000, 2, Color.FromHex("#0072B2"), LinePattern.Dotted).LegendText = "Crawler";
        plot.Add.HorizontalLine(figures[1] / 1000, 2, Color.FromHex("#D55E00"), LinePattern.Dashed).LegendText = "Frog";
        plot.Add.HorizontalLine(figures[2] / 1000, 2, Color.FromHex("#009E73")).LegendText = "Grasshopper, computed threshold";
        plot.Add.Scatter(bits, times, Colors.Black).LegendText = "Grasshopper, fixed threshold";
        plot.Axes.SetLimits(bits[0] - 1, bits[^1] + 1, 0, 1.1 * Math.Max(times.Max(), figures[..3].Max() / 1000));
        plot.Axes.Bottom.TickGenerator = new NumericManual(bits, [.. bits.Select(each => $"{each}")]);
        plot.Title(store, 15);
        plot.XLabel("Senior bits that cause a hop", 13);
        plot.YLabel("Geometric mean, ms", 13);
        (plot.Legend.IsVisible, plot.Legend.Alignment) = (hasLegend, Alignment.MiddleLeft);
        plot.Font.Set(Array.Find(["Arial", "DejaVu Sans"], SKFontManager.Default.FontFamilies.Contains) ?? Fonts.Default);
    }
}
