using System.CommandLine;
using Grasshopper.Benchmarks.Queries;

namespace Grasshopper.Benchmarks;

/// <summary>What the command line chose. Each list is complete unless the user narrows it.</summary>
internal sealed class Settings(ParseResult parsed)
{
    private static readonly string[] s_partNames =
        ["workload", "overhead", "unfiltered", "limit", "sqlite-wins", "no-avx512", "clients", "startup", "load", "growth", "appends", "memory", "race", "hierarchy", "optimize", "cluster"];

    private static readonly string[] s_setUps = ["duckdb-loaded-memory", "duckdb-loaded-file", "duckdb-sorted-memory", "duckdb-sorted-file"];

    private static readonly Option<string[]> s_parts = Choice("--part", "What to measure.", s_partNames, "tune");
    private static readonly Option<string[]> s_sets = Choice("--set", "The data sets.", ["flights", "sales", "calls"]);
    private static readonly Option<string[]> s_shapes = Choice("--shape", "The shapes of query.", ["sum", "count", "groupby", "top"]);
    private static readonly Option<string[]> s_peers = Choice("--peer", "The cube's rivals.", ["duckdb", "crawler", "sqlite", "linq"], s_setUps);
    private static readonly Option<string[]> s_stores = Choice("--store", "The stores in the paper's race.", ["sorted-set", "lmdb", "warm-cube", "tight-cube"]);
    private static readonly Option<FileInfo> s_flights = new Option<FileInfo>("--flights")
    {
        Description = "The path of flights-3m.parquet, from the npm package vega-datasets 3.2.1. Without it the flights are left out.",
    }.AcceptExistingOnly();

    private static readonly Option<double> s_scale = Bounded("--scale", "Multiplies the number of rows and of appends.", 1.0, 0.001, 10);
    private static readonly Option<int> s_queries = Bounded("--queries", "The queries of each shape.", 300, 3, 100_000);
    private static readonly Option<int> s_slowQueries = Bounded("--slow-queries", "How many of them SQLite and LINQ to Objects run.", 30, 1, 100_000);
    private static readonly Option<string> s_keep = new("--keep") { Description = "A directory that keeps data and DuckDB's answers for later runs." };
    private static readonly Option<bool> s_reload = new("--reload") { Description = "Loads kept cubes anew, after a change to their format." };
    private static readonly Option<string> s_plot = new("--plot")
    {
        Description = "Where the workload's plot goes, as .png or .svg. The race's goes beside it, as race.png.",
        DefaultValueFactory = _ => Path.Combine("artifacts", "benchmark.png"),
    };

    public string[] Parts => parsed.GetRequiredValue(s_parts);

    public string[] Sets => parsed.GetRequiredValue(s_sets);

    public Shape[] Shapes => Array.ConvertAll(parsed.GetRequiredValue(s_shapes), name => Enum.Parse<Shape>(name, ignoreCase: true));

    public string[] Peers => parsed.GetRequiredValue(s_peers);

    public string[] Stores => parsed.GetRequiredValue(s_stores);

    public string? Flights => parsed.GetValue(s_flights)?.FullName;

    public int Queries => parsed.GetValue(s_queries);

    public int SlowQueries => parsed.GetValue(s_slowQueries);

    public string? Keep => parsed.GetValue(s_keep);

    public bool Reload => parsed.GetValue(s_reload);

    public string Plot => parsed.GetRequiredValue(s_plot);

    public static RootCommand Command()
    {
        var command = new RootCommand("Measures Grasshopper beside its peers, and checks every answer against DuckDB's.")
        {
            s_flights, s_parts, s_sets, s_shapes, s_peers, s_stores, s_scale, s_queries, s_slowQueries, s_keep, s_reload, s_plot,
        };
        command.Validators.Add(result =>
        {
            if (result.GetResult(s_sets)?.Tokens.Any(token => token.Value == "flights") == true && result.GetResult(s_flights) is null)
            {
                result.AddError("The flights need --flights, with the path of flights-3m.parquet.");
            }

            if (result.GetResult(s_plot)?.Tokens is [var plot] && Path.GetExtension(plot.Value) is not (".png" or ".svg"))
            {
                result.AddError("--plot must name a .png or .svg file.");
            }
        });
        return command;
    }

    public long Scaled(long count) => (long)Math.Round(count * parsed.GetValue(s_scale));

    private static Option<string[]> Choice(string name, string description, string[] usual, params string[] others) =>
        new Option<string[]>(name)
        {
            HelpName = "names",
            Description = others.Length == 0 ? description : $"{description} Only on request: {string.Join(", ", others)}.",
            AllowMultipleArgumentsPerToken = true,
            DefaultValueFactory = _ => usual,
        }.AcceptOnlyFromAmong([.. usual, .. others]);

    private static Option<TValue> Bounded<TValue>(string name, string description, TValue usual, TValue least, TValue most)
        where TValue : struct, IParsable<TValue>, IComparable<TValue> => new(name)
        {
            Description = description,
            DefaultValueFactory = _ => usual,
            CustomParser = result =>
            {
                if (!TValue.TryParse(result.Tokens[0].Value, null, out TValue value) || value.CompareTo(least) < 0 || value.CompareTo(most) > 0)
                {
                    result.AddError($"{name} takes a number from {least} to {most}.");
                }

                return value;
            },
        };
}
