namespace Grasshopper.Import.Streams;

/// <summary>Looks at the first bytes of a stream that need not seek, and then reads it from the start.</summary>
internal sealed class PrefixedStream : ReadStream
{
    private readonly Stream _inner;
    private ReadOnlyMemory<byte> _prefix;

    public PrefixedStream(Stream inner, int length)
    {
        byte[] prefix = new byte[length];
        _inner = inner;
        _prefix = prefix.AsMemory(0, inner.ReadAtLeast(prefix, length, throwOnEndOfStream: false));
    }

    /// <summary>The first bytes, until they are read.</summary>
    public ReadOnlySpan<byte> Prefix => _prefix.Span;

    public override int Read(Span<byte> buffer)
    {
        if (_prefix.IsEmpty)
        {
            return _inner.Read(buffer);
        }

        int count = Math.Min(buffer.Length, _prefix.Length);
        Prefix[..count].CopyTo(buffer);
        _prefix = _prefix[count..];
        return count;
    }
}
