using Grasshopper.Import.Streams;

namespace Grasshopper.Import.Columnar;

/// <summary>
/// A seekable stream from its present position on, as Parquet.Net should see it. Reading past the end throws, because that
/// library takes the -1 of <see cref="Stream.ReadByte"/> for data, and then loops for ever.
/// </summary>
internal sealed class FileWindow(Stream inner, CancellationToken cancellation) : ReadStream
{
    private readonly long _origin = inner.Position;

    public override bool CanSeek => true;

    public override long Length { get; } = inner.Length - inner.Position;

    public override long Position
    {
        get => inner.Position - _origin;
        set => inner.Position = value >= 0 && value <= Length ? _origin + value : throw new InvalidDataException("An offset lies outside the file");
    }

    /// <summary>Whether the stream under this one threw, in which case the file's content is not to blame.</summary>
    public bool HasFailed { get; private set; }

    public override int Read(Span<byte> buffer)
    {
        HasFailed = true;
        cancellation.ThrowIfCancellationRequested();
        int count = inner.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
        HasFailed = false;
        return count;
    }

    public override int ReadByte()
    {
        byte value = 0;
        return Read(new Span<byte>(ref value)) == 1 ? value : throw new InvalidDataException("The data ends too soon");
    }
}
