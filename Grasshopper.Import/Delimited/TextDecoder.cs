using System.Text;
using Grasshopper.Import.Rows;
using Grasshopper.Import.Streams;

namespace Grasshopper.Import.Delimited;

/// <summary>
/// A file's bytes as text. Bytes that are not text in its encoding become <see cref="Undecodable"/>, so that whoever counts
/// the lines can say where they are.
/// </summary>
internal sealed class TextDecoder : IDisposable
{
    public const char Undecodable = '\uFFFF';

    private const int BlockBytes = 32 * 1024;

    private readonly Stream _stream;
    private readonly WholeGzipStream? _gzip;
    private readonly CancellationToken _cancellation;
    private readonly byte[] _bytes = new byte[BlockBytes];
    private char[] _chars = new char[BlockBytes];
    private Memory<char> _decoded;
    private int _heldBytes;
    private bool _hasEnded;

    // Null while the file has been ASCII, which reads the same in both UTF-8 and Windows-1252.
    private Decoder? _decoder;
    private WesternCheck? _western;

    public TextDecoder(Stream stream, Encoding? stated, Place place, CancellationToken cancellation)
    {
        _cancellation = cancellation;
        PrefixedStream start = new(stream, Encodings.SniffBytes);
        try
        {
            if (start.Prefix.StartsWith(WholeGzipStream.Magic))
            {
                _gzip = new(start, place);
                start = new(_gzip, Encodings.SniffBytes);
            }

            Encodings.RefuseOtherFormats(start.Prefix, place);
        }
        catch
        {
            Dispose();
            throw;
        }

        _stream = start;
        Encoding? marked = Encodings.FromMark(start.Prefix);
        if ((marked ?? stated ?? Encodings.FromZeros(start.Prefix)) is { } encoding)
        {
            Use(encoding);
            _stream.ReadExactly(_bytes, 0, marked?.Preamble.Length ?? 0);
            Fault = marked is null ? Fault : $"it has bytes that are not {marked.WebName}, although its byte-order mark says so. Save it again in one encoding";
        }
    }

    /// <summary>Words for an error about <see cref="Undecodable"/>.</summary>
    public string Fault { get; private set; } = "";

    /// <returns>0 only at the end.</returns>
    public int Read(Span<char> buffer)
    {
        while (_decoded.IsEmpty && !(_hasEnded && _heldBytes == 0))
        {
            _cancellation.ThrowIfCancellationRequested();
            DecodeBlock();
        }

        int count = Math.Min(buffer.Length, _decoded.Length);
        _decoded.Span[..count].CopyTo(buffer);
        _decoded = _decoded[count..];
        return count;
    }

    public void Dispose() => _gzip?.Dispose();

    private void DecodeBlock()
    {
        int count = _heldBytes + (_hasEnded ? 0 : _stream.ReadAtLeast(_bytes.AsSpan(_heldBytes), BlockBytes - _heldBytes, throwOnEndOfStream: false));
        Span<byte> block = _bytes.AsSpan(0, count);
        (_hasEnded, _heldBytes) = (count < BlockBytes, 0);
        if (_decoder is null)
        {
            Ascii.ToUtf16(block, _chars, out int ascii);
            if (ascii > 0 || block.IsEmpty)
            {
                // The rest moves to the front, so that a whole block of evidence decides.
                block[ascii..].CopyTo(block);
                _heldBytes = count - ascii;
                _decoded = _chars.AsMemory(0, ascii);
                return;
            }

            _western = Encodings.LooksLikeUtf8(block) ? null : new();
            Use(_western is null ? Encoding.UTF8 : Encodings.Windows1252);
        }

        _decoded = _chars.AsMemory(0, _decoder!.GetChars(block, _chars, flush: _hasEnded));
        if (_western?.FindDoubt(block) is { } doubt)
        {
            _chars[doubt] = Undecodable;
        }
    }

    private void Use(Encoding encoding)
    {
        var marking = (Encoding)encoding.Clone();
        marking.DecoderFallback = new DecoderReplacementFallback(Undecodable.ToString());
        _decoder = marking.GetDecoder();
        _chars = new char[marking.GetMaxCharCount(BlockBytes) + 4];
        Fault = (_western is null ? $"it has bytes that are not {encoding.WebName}" : "it is neither UTF-8 nor Western text in Windows-1252, or it mixes the two") +
            $". Save it again as UTF-8, or set {nameof(CsvImportOptions.Encoding)}";
    }
}
