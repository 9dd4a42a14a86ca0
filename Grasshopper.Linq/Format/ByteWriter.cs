using System.Buffers;
using System.Buffers.Binary;
using System.Text;

namespace Grasshopper.Linq.Format;

/// <summary>Builds the payload of one record. <see cref="ByteReader"/> is its mirror.</summary>
internal sealed class ByteWriter
{
    private readonly ArrayBufferWriter<byte> _buffer = new();

    public ReadOnlySpan<byte> Written => _buffer.WrittenSpan;

    public void Clear() => _buffer.ResetWrittenCount();

    /// <summary>Appends bytes for the caller to fill before the next call.</summary>
    public Span<byte> Reserve(int length)
    {
        Span<byte> span = _buffer.GetSpan(length)[..length];
        _buffer.Advance(length);
        return span;
    }

    public void WriteFlag(bool value) => WriteNumber(value ? 1UL : 0);

    public void WriteCount(long value) => WriteNumber(checked((ulong)value));

    /// <summary>Writes seven bits to a byte, lowest first, with the top bit set on all but the last.</summary>
    public void WriteNumber(ulong value)
    {
        Span<byte> span = _buffer.GetSpan(10);
        int length = 0;
        for (; value >= 0x80; value >>= 7)
        {
            span[length++] = (byte)(value | 0x80);
        }

        span[length++] = (byte)value;
        _buffer.Advance(length);
    }

    /// <summary>Writes a length, and then the bytes.</summary>
    public void WriteBlob(ReadOnlySpan<byte> bytes)
    {
        WriteCount(bytes.Length);
        _buffer.Write(bytes);
    }

    public void WriteWide(UInt128 value)
    {
        WriteNumber((ulong)(value >> 64));
        WriteNumber((ulong)value);
    }

    /// <summary>Writes UTF-8, or UTF-16 for text with surrogates, since UTF-8 cannot hold a lone one.</summary>
    public void WriteString(string value)
    {
        if (!value.AsSpan().ContainsAnyInRange('\uD800', '\uDFFF'))
        {
            int length = Encoding.UTF8.GetByteCount(value);
            WriteFlag(false);
            WriteCount(length);
            Encoding.UTF8.GetBytes(value, Reserve(length));
            return;
        }

        WriteFlag(true);
        WriteCount(value.Length * 2L);
        foreach (char unit in value)
        {
            BinaryPrimitives.WriteUInt16LittleEndian(Reserve(2), unit);
        }
    }
}
