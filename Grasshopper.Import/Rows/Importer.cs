using Grasshopper.Linq;

namespace Grasshopper.Import.Rows;

/// <summary>The route of every import: batches of columns, to rows, through the projection, into one atomic write.</summary>
internal sealed class Importer<TFile, T>(Cube<T> cube, Input input, Func<Stream, Member[], CancellationToken, IBatchSource> open, Func<TFile, T> projection)
{
    private readonly Cube<T> _cube = cube ?? throw new ArgumentNullException(nameof(cube));
    private readonly Func<TFile, T> _projection = projection ?? throw new ArgumentNullException(nameof(projection));
    private readonly FileRow<TFile> _shape = FileRow<TFile>.Shape;
    private long _count;

    public long Run(IProgress<long>? progress, CancellationToken cancellation)
    {
        _cube.AddRange(Rows(cancellation), progress, cancellation);
        return _count;
    }

    public Task<long> RunAsync(IProgress<long>? progress, CancellationToken cancellation) => Task.Run(() => Run(progress, cancellation), cancellation);

    private IEnumerable<T> Rows(CancellationToken cancellation)
    {
        Stream stream = input.Open();
        using Stream? owned = input.IsOwned ? stream : null;
        using IBatchSource source = open(stream, _shape.Members, cancellation);
        for (int size; (size = source.Fill()) > 0; _count += size)
        {
            for (int i = 0; i < size; i++)
            {
                yield return Make(source, i);
            }
        }
    }

    private T Make(IBatchSource source, int index)
    {
        T row;
        try
        {
            row = _projection(_shape.Build(source.Values, index));
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            throw source.PlaceOf(index).Refuse($"making the row threw {error.GetType().Name}: {error.Message.TrimEnd('.')}", error);
        }

        return row ?? throw source.PlaceOf(index).Refuse("the projection returned null");
    }
}
