using System.IO.Compression;
using Grasshopper.Import.Rows;
using Grasshopper.Import.Streams;

namespace Grasshopper.Import.Delimited;

/// <summary>
/// Decompresses gzip, and refuses a file that is cut short. <see cref="GZipStream"/> alone just ends there, as if all were well.
/// So at its end it is given one more gzip member, which it decodes only if it had finished the file's last.
/// </summary>
internal sealed class WholeGzipStream : ReadStream
{
    private readonly Feed _feed;
    private readonly GZipStream _gzip;
    private readonly Place _place;
    private bool _hasEnded;

    public WholeGzipStream(Stream compressed, Place place)
    {
        _feed = new(compressed);
        _gzip = new(_feed, CompressionMode.Decompress);
        _place = place;
    }

    public static ReadOnlySpan<byte> Magic => [0x1F, 0x8B];

    public override int Read(Span<byte> buffer)
    {
        try
        {
            int count = _hasEnded ? 0 : _gzip.Read(buffer);
            if (count == 0 && !buffer.IsEmpty && !_hasEnded)
            {
                _hasEnded = IsWhole() ? true : throw new InvalidDataException("The gzip data does not end where the file does.");
            }

            return count;
        }
        catch (InvalidDataException error)
        {
            throw _place.Refuse("its gzip data is damaged or cut short. Copy or compress it again", error);
        }
    }

    protected override void Dispose(bool disposing)
    {
        _gzip.Dispose();
        base.Dispose(disposing);
    }

    private bool IsWhole()
    {
        byte[] probe = Guid.NewGuid().ToByteArray();
        MemoryStream member = new();
        using (GZipStream writer = new(member, CompressionLevel.Fastest, leaveOpen: true))
        {
            writer.Write(probe);
        }

        member.Position = 0;
        _feed.Source = member;
        Span<byte> decoded = stackalloc byte[probe.Length + 1];
        return decoded[.._gzip.ReadAtLeast(decoded, decoded.Length, throwOnEndOfStream: false)].SequenceEqual(probe);
    }

    private sealed class Feed(Stream source) : ReadStream
    {
        public Stream Source { get; set; } = source;

        public override int Read(Span<byte> buffer) => Source.Read(buffer);
    }
}
