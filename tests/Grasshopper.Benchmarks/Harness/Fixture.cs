using Grasshopper.Benchmarks.Data;
using Grasshopper.Benchmarks.Engines;
using Grasshopper.Benchmarks.Queries;
using Grasshopper.Linq;
using Grasshopper.Storage.Faster;

namespace Grasshopper.Benchmarks.Harness;

/// <summary>A data set as each engine stores it, and DuckDB's answers on it. Each file is made when first needed, and then reused.</summary>
internal sealed class Fixture<T> : IDisposable
{
    private readonly string _root;
    private readonly string _directory;
    private readonly Ledger _answers;
    private DuckDbEngine<T>? _judge;

    public Fixture(DataSet<T> data, Settings settings, Report report, string root)
    {
        (Data, Settings, Report, _root) = (data, settings, report, root);
        _directory = Directory.CreateDirectory(Path.Combine(root, $"{data.Name}-{data.Count}")).FullName;
        _answers = new Ledger(Path.Combine(_directory, "answers.tsv"));
        if (settings.Reload)
        {
            Workspace.Delete(Path.Combine(_directory, "cube"));
        }
    }

    public DataSet<T> Data { get; }

    public Settings Settings { get; }

    public Report Report { get; }

    public Survey Survey => field ??= Survey.Read(Data.Dimensions, Stored("survey.tsv", path => Survey.Of(Data).Write(path)));

    /// <summary>A compacted cube that has been closed.</summary>
    public string CubeDirectory => Stored("cube", path => LoadCube(path, Data.Rows()));

    public string SqliteFile => Stored("sqlite.db", path => SqliteLoader.Load(Data, path));

    public string ScratchDirectory => Path.Combine(_directory, "scratch");

    public static void LoadCube(string directory, IEnumerable<T> rows)
    {
        using Cube<T> cube = FasterCube.Open<T>(directory);
        cube.AddRange(rows);
        cube.Compact();
    }

    public string DuckDbFile(bool sorted) => Stored(sorted ? "sorted.duckdb" : "loaded.duckdb", path =>
    {
        IEnumerable<T> rows = sorted ? Data.Rows().ToList() : Data.Rows();
        DuckDbLoader.Load(Data, Survey, rows, sorted ? ZCurve.KeysOf(Data, Survey, rows) : null, path);
    });

    /// <summary>The set-ups of DuckDB that the command line chose.</summary>
    public DuckDbEngine<T>[] OpenDuckDb() =>
    [
        .. from sorted in new[] { false, true }
           from inMemory in new[] { true, false }
           let setUp = $"{(sorted ? "sorted" : "loaded")}-{(inMemory ? "memory" : "file")}"
           where Settings.Peers.Contains("duckdb") || Settings.Peers.Contains($"duckdb-{setUp}")
           select new DuckDbEngine<T>(Data, DuckDbFile(sorted), inMemory, $"DuckDB, {setUp}"),
    ];

    public Cube<T> OpenCube(CubeOptions? options = null) => FasterCube.Open<T>(CubeDirectory, options);

    public Fixture<T> Resize(long rows) => new(Data.Resize(rows), Settings, Report, _root);

    /// <summary>A path where nothing is yet. It is removed when the part ends.</summary>
    public string Scratch() => Path.Combine(Directory.CreateDirectory(ScratchDirectory).FullName, $"x{Guid.NewGuid():N}");

    public Query[] Queries(Shape shape) => new QueryGenerator(Survey, QueryGenerator.TimedSeed).Workload(shape, Settings.Queries);

    public Query[] WarmUp(Shape shape) => new QueryGenerator(Survey, QueryGenerator.WarmUpSeed).Workload(shape, Settings.Queries);

    /// <summary>Compares each answer with DuckDB's. Where DuckDB has not answered yet, it is asked now.</summary>
    public Timing[] Check(string engine, Timing[] timings)
    {
        foreach ((Query query, _, Answer answer) in timings)
        {
            if (!_answers.Entries.ContainsKey($"{query}"))
            {
                _judge ??= new DuckDbEngine<T>(Data, DuckDbFile(sorted: false));
                _answers.Write($"{query}", $"{Race.Time(_judge, query).Answer}");
            }

            var expected = Answer.Parse(_answers.Entries[$"{query}"]);
            Report.Check(answer == expected, () => $"{engine} on {Data}, {Describe(query)}: lines, total and hash are {answer}, not {expected}.");
        }

        return timings;
    }

    /// <summary>Takes DuckDB's answers from a race, to save asking again.</summary>
    public void Remember(Timing[] duckDb)
    {
        foreach (Timing timing in duckDb.Where(timing => !_answers.Entries.ContainsKey($"{timing.Query}")))
        {
            _answers.Write($"{timing.Query}", $"{timing.Answer}");
        }
    }

    public string Describe(Query query) => string.Join(", ", query.Filters
        .Select(filter => $"{Data.Dimensions[filter.Dimension].Name} {filter.Kind} [{string.Join(' ', filter.Values)}]")
        .Prepend(query.Shape == Shape.GroupBy ? $"GroupBy {Data.Dimensions[query.GroupBy].Name}" : $"{query.Shape}"));

    public void Dispose()
    {
        _judge?.Dispose();
        Workspace.Delete(ScratchDirectory);
    }

    // A file gets its name only once it is whole, so that an interrupted run leaves nothing wrong to reuse.
    private string Stored(string name, Action<string> make)
    {
        string path = Path.Combine(_directory, name);
        if (!Path.Exists(path))
        {
            string draft = Scratch();
            Report.Progress($"{Data}: made {name} in {Race.Seconds(() => make(draft)):N1} s");
            Directory.Move(draft, path);
        }

        return path;
    }
}
