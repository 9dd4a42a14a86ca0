using Grasshopper.Storage.Faster;

namespace Grasshopper.Import.Tests;

/// <summary>What holds for both formats.</summary>
[TestFixture("csv")]
[TestFixture("parquet")]
public class ImportTests(string format)
{
    private const int Count = 40_000;

    private readonly byte[] _file = format == "csv"
        ? Load.Utf8("Id\n" + string.Join('\n', Enumerable.Range(0, Count)))
        : Duck.Parquet($"SELECT i id FROM range({Count}) t(i)", "ROW_GROUP_SIZE 8192");

    private bool IsCsv => format == "csv";

    [Test]
    public async Task Every_overload_adds_the_rows()
    {
        using TempDirectory directory = new();
        string path = directory.Write("file", IsCsv ? Load.Utf8("Id\n1\n2\n") : Duck.Parquet("SELECT unnest([1, 2]) id"));
        Pipe Body(bool isAsyncOnly) => new(File.ReadAllBytes(path).Chunk(50), isAsyncOnly);
        static Mark Tenfold(Source row) => new(10 * row.Id);
        using Cube<Mark> cube = Cube.Create<Mark>();

        long[] counts = IsCsv
            ? [
                cube.ImportCsv(path), cube.ImportCsv(Body(false)), await cube.ImportCsvAsync(path), await cube.ImportCsvAsync(Body(true)),
                cube.ImportCsv<Source, Mark>(path, Tenfold), cube.ImportCsv<Source, Mark>(Body(false), Tenfold),
                await cube.ImportCsvAsync<Source, Mark>(path, Tenfold), await cube.ImportCsvAsync<Source, Mark>(Body(true), Tenfold),
            ]
            : [
                cube.ImportParquet(path), cube.ImportParquet(Body(false)), await cube.ImportParquetAsync(path), await cube.ImportParquetAsync(Body(true)),
                cube.ImportParquet<Source, Mark>(path, Tenfold), cube.ImportParquet<Source, Mark>(Body(false), Tenfold),
                await cube.ImportParquetAsync<Source, Mark>(path, Tenfold), await cube.ImportParquetAsync<Source, Mark>(Body(true), Tenfold),
            ];

        Assert.That(counts, Has.All.EqualTo(2));
        Assert.That(cube.Sum(r => r.Id), Is.EqualTo((4 * 3) + (4 * 30)));
    }

    [Test]
    public void Progress_counts_the_rows_and_no_query_sees_them_early()
    {
        using Cube<Mark> cube = Cube.Create<Mark>();
        List<(long Done, int Visible)> reports = [];
        Import(cube, new MemoryStream(_file), row => new(row.Id), new Reporter(done => reports.Add((done, cube.Count()))));
        Assert.That(reports, Has.Count.GreaterThan(1).And.Ordered);
        Assert.That((reports[^1], cube.Count()), Is.EqualTo((((long)Count, 0), Count)));
    }

    [Test]
    public void Cancelling_stops_the_reading_and_adds_nothing()
    {
        using Cube<Mark> cube = Cube.Create<Mark>();
        using CancellationTokenSource cancellation = new();
        int last = 0;
        Assert.That(
            () => Import(cube, new MemoryStream(_file), row => new(last = row.Id), new Reporter(_ => cancellation.Cancel()), cancellation.Token),
            Throws.InstanceOf<OperationCanceledException>());
        Assert.That((cube.Count(), last < Count / 2), Is.EqualTo((0, true)));
    }

    [Test]
    public void Cancelling_ends_a_stream_that_never_gives_a_row()
    {
        using Cube<Mark> cube = Cube.Create<Mark>();
        using CancellationTokenSource cancellation = new();
        using Pipe pipe = new(Enumerable.Range(0, 1000).Select(i =>
        {
            if (i == 20)
            {
                cancellation.Cancel();
            }

            return Load.Utf8(i == 0 ? "PAR1,Id" : new string(' ', 65_535) + "\n");
        }));
        Assert.That(() => Import(cube, pipe, row => new(row.Id), null, cancellation.Token), Throws.InstanceOf<OperationCanceledException>());
        Assert.That(pipe.BytesRead, Is.LessThan(2 << 20));
    }

    [Test]
    public void A_fault_in_the_last_row_leaves_a_durable_cube_as_it_was()
    {
        using TempDirectory directory = new();
        using (Cube<Mark> cube = FasterCube.Open<Mark>(directory.File("cube")))
        {
            cube.Add(new(-1));
            CubeImportException error = Load.Refusal(() => Import(cube, new MemoryStream(_file), row => new(1 / (Count - 1 - row.Id))));
            Assert.That(error.InnerException, Is.TypeOf<DivideByZeroException>());
            Assert.That(error.Line, Is.EqualTo(IsCsv ? Count + 1 : Count));
            cube.Add(new(-2));
        }

        using Cube<Mark> reopened = FasterCube.Open<Mark>(directory.File("cube"));
        Assert.That(reopened.Select(r => r.Id), Is.EquivalentTo(new[] { -1, -2 }));
    }

    [Test]
    public void A_failing_stream_is_not_called_a_bad_file()
    {
        using Cube<Mark> cube = Cube.Create<Mark>();
        using Failing stream = new(_file);
        Assert.That(() => Import(cube, stream, row => new(row.Id)), Throws.TypeOf<IOException>().With.Message.EqualTo("The network is down."));
        Assert.That(cube.Count(), Is.Zero);
    }

    [Test]
    public void Bad_arguments_are_refused()
    {
        using Cube<Mark> cube = Cube.Create<Mark>();
        using TempDirectory directory = new();
        Func<string, long> import = path => IsCsv ? cube.ImportCsv(path) : cube.ImportParquet(path);
        Assert.That(() => import(directory.File("none")), Throws.TypeOf<FileNotFoundException>());
        Assert.That(() => import(" "), Throws.ArgumentException);
        Assert.That(() => { _ = IsCsv ? cube.ImportCsvAsync(" ") : cube.ImportParquetAsync(" "); }, Throws.ArgumentException, "at the call, not from the task");
        Assert.That(() => Import(cube, new MemoryStream(_file), null!), Throws.ArgumentNullException);
        Assert.That(Load.Refusal(() => Import(cube, new MemoryStream(_file), _ => null!)).Message, Does.Contain("the projection returned null"));
    }

    private long Import(Cube<Mark> cube, Stream stream, Func<Source, Mark> projection, IProgress<long>? progress = null, CancellationToken cancellation = default) =>
        IsCsv ? cube.ImportCsv(stream, projection, null, progress, cancellation) : cube.ImportParquet(stream, projection, null, progress, cancellation);

    private sealed record Source(int Id);

    private sealed class Reporter(Action<long> report) : IProgress<long>
    {
        public void Report(long value) => report(value);
    }

    private sealed class Failing(byte[] bytes) : MemoryStream(bytes)
    {
        private long _read;

        public override int Read(Span<byte> buffer) => (_read += buffer.Length) > Length / 2 ? throw new IOException("The network is down.") : base.Read(buffer);
    }
}
