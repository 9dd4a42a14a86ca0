using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;
using System.Text;

namespace Grasshopper.Linq.Format;

/// <summary>
/// Reads the payload of one record, and trusts none of it: whatever does not fit is a <see cref="CubeCorruptException"/>.
/// </summary>
internal sealed class ByteReader(ReadOnlyMemory<byte> payload, string file)
{
    private readonly Func<string, CubeException>? _refusal;
    private int _position;

    /// <summary>For bytes that are not from a file, and so need another exception.</summary>
    public ByteReader(ReadOnlyMemory<byte> payload, Func<string, CubeException> refusal)
        : this(payload, "") => _refusal = refusal;

    public int Remaining => payload.Length - _position;

    public void Require([DoesNotReturnIf(false)] bool condition, string fault)
    {
        if (!condition)
        {
            throw _refusal?.Invoke(fault) ?? new CubeCorruptException(file, fault);
        }
    }

    public void RequireEnd() => Require(Remaining == 0, "a record is longer than its content");

    public ReadOnlySpan<byte> ReadBytes(int length)
    {
        Require(length <= Remaining, "a record ends too early");
        _position += length;
        return payload.Span.Slice(_position - length, length);
    }

    public byte[] ReadBlob() => ReadBytes(ReadCount()).ToArray();

    public bool ReadFlag() => ReadInt(1) == 1;

    public int ReadInt(int max) => (int)ReadLong(max);

    public long ReadLong(long max = long.MaxValue)
    {
        ulong value = ReadNumber();
        Require(max >= 0 && value <= (ulong)max, "a number is out of range");
        return (long)value;
    }

    /// <summary>Reads the number of items that follow. Each takes at least a byte, which bounds what a caller allocates.</summary>
    public int ReadCount() => ReadInt(Remaining);

    public ulong ReadNumber()
    {
        ulong value = 0;
        for (int shift = 0; ; shift += 7)
        {
            Require(shift < 64, "a number is too long");
            byte next = ReadBytes(1)[0];
            value |= (ulong)(next & 0x7F) << shift;
            if (next < 0x80)
            {
                return value;
            }
        }
    }

    public UInt128 ReadWide() => new(ReadNumber(), ReadNumber());

    public string ReadString()
    {
        bool isUtf16 = ReadFlag();
        ReadOnlySpan<byte> bytes = ReadBytes(ReadCount());
        if (!isUtf16)
        {
            return Encoding.UTF8.GetString(bytes);
        }

        return string.Create(bytes.Length / 2, bytes, static (text, units) =>
        {
            for (int i = 0; i < text.Length; i++)
            {
                text[i] = (char)BinaryPrimitives.ReadUInt16LittleEndian(units[(2 * i)..]);
            }
        });
    }
}
