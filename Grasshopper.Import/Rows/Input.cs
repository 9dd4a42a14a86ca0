using Grasshopper.Import.Streams;

namespace Grasshopper.Import.Rows;

/// <summary>A file or a stream to import. <paramref name="Name"/> is what errors call it.</summary>
internal sealed record Input(string Name, Func<Stream> Open, bool IsOwned)
{
    public static Input Of(string path)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);

        // On Windows a spreadsheet keeps its file open for writing.
        return new($"'{path}'", () => new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite), IsOwned: true);
    }

    public static Input Of(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return stream.CanRead
            ? new(stream is FileStream file ? $"'{file.Name}'" : "the stream", () => stream, IsOwned: false)
            : throw new ArgumentException("The stream is closed, or open only for writing.", nameof(stream));
    }

    public static Input OfAsync(Stream stream, CancellationToken cancellation) =>
        Of(stream) with { Open = () => new BlockingStream(stream, cancellation) };
}
