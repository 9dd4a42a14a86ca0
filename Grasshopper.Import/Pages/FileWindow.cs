using Grasshopper.Import.Streams;

namespace Grasshopper.Import.Pages;

/// <summary>A seekable stream from its present position on, which tells a damaged file from a failing stream.</summary>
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
        return Read(new Span<byte>(ref value)) == 1 ? value : -1;
    }

    /// <summary>Checks a length that came from the file before it sizes a buffer.</summary>
    public byte[] ReadBytes(long count)
    {
        byte[] bytes = count >= 0 && count <= Length - Position ? new byte[count] : throw new InvalidDataException("The data ends too soon");
        ReadExactly(bytes);
        return bytes;
    }
}
