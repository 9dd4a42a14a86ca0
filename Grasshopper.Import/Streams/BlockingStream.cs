namespace Grasshopper.Import.Streams;

/// <summary>Reads a stream only through its asynchronous methods: a request body allows no others, and they can be cancelled.</summary>
internal sealed class BlockingStream(Stream inner, CancellationToken cancellation) : ReadStream
{
    private readonly byte[] _buffer = new byte[64 * 1024];

    public override bool CanSeek => inner.CanSeek;

    public override long Length => inner.Length;

    public override long Position
    {
        get => inner.Position;
        set => inner.Position = value;
    }

    public override int Read(Span<byte> buffer)
    {
        int count = inner.ReadAsync(_buffer.AsMemory(0, Math.Min(buffer.Length, _buffer.Length)), cancellation).AsTask().GetAwaiter().GetResult();
        _buffer.AsSpan(0, count).CopyTo(buffer);
        return count;
    }
}
