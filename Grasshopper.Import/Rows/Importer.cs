using Grasshopper.Linq;

namespace Grasshopper.Import.Rows;

/// <summary>The route of every import: batches of columns, to rows, through the projection, into one atomic write.</summary>
internal static class Importer
{
    public static long Run<TFile, T>(
        Cube<T> cube, Input input, Func<Stream, Member[], IBatchSource> open, Func<TFile, T> projection,
        IProgress<long>? progress, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(cube);
        ArgumentNullException.ThrowIfNull(projection);
        FileRow<TFile> shape = FileRow<TFile>.Shape;
        long count = 0;
        cube.AddRange(Rows(), progress, cancellation);
        return count;

        IEnumerable<T> Rows()
        {
            Stream stream = input.Open();
            using Stream? owned = input.IsOwned ? stream : null;
            using IBatchSource source = open(stream, shape.Members);
            for (int size; (size = source.Fill()) > 0; count += size)
            {
                for (int i = 0; i < size; i++)
                {
                    yield return Make(source, i);
                }
            }
        }

        T Make(IBatchSource source, int index)
        {
            T row;
            try
            {
                row = projection(shape.Build(source.Values, index));
            }
            catch (Exception error) when (error is not OperationCanceledException)
            {
                throw source.PlaceOf(index).Refuse($"making the row threw {error.GetType().Name}: {error.Message.TrimEnd('.')}", error);
            }

            return row ?? throw source.PlaceOf(index).Refuse("the projection returned null");
        }
    }
}
