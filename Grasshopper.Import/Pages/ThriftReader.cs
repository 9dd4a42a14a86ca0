namespace Grasshopper.Import.Pages;

/// <summary>Reads Thrift's compact protocol, and trusts no length in it. Every value takes a byte, so the work is bounded by the stream.</summary>
internal sealed class ThriftReader(Stream stream)
{
    private const int MaxDepth = 32;

    private int _depth;

    private static InvalidDataException TooShort => new("The data ends too soon");

    public ThriftStruct ReadStruct()
    {
        List<(int, object?)> fields = [];
        for (int id = 0, header; (header = ReadByte()) != (int)ThriftType.Stop;)
        {
            var type = (ThriftType)(header & 15);
            id = header >> 4 == 0 ? checked((short)ReadSigned()) : id + (header >> 4);
            fields.Add((id, type is ThriftType.True or ThriftType.False ? type == ThriftType.True : Read(type)));
        }

        return new([.. fields]);
    }

    private object Read(ThriftType type)
    {
        if (++_depth > MaxDepth)
        {
            throw new InvalidDataException("Its metadata is nested too deeply");
        }

        object value = type switch
        {
            ThriftType.True or ThriftType.False => ReadByte() == (int)ThriftType.True,
            ThriftType.Byte => (int)(sbyte)ReadByte(),
            ThriftType.I16 or ThriftType.I32 => checked((int)ReadSigned()),
            ThriftType.I64 => ReadSigned(),
            ThriftType.Double => ReadBytes(sizeof(double)),
            ThriftType.Binary => ReadBytes(ReadCount()),
            ThriftType.List or ThriftType.Set => ReadList(),
            ThriftType.Struct => ReadStruct(),
            _ => throw new InvalidDataException("Its metadata has a field of no known type"),
        };
        _depth--;
        return value;
    }

    private object[] ReadList()
    {
        int header = ReadByte();
        List<object> items = [];
        for (int count = header >> 4 == 15 ? ReadCount() : header >> 4; items.Count < count;)
        {
            items.Add(Read((ThriftType)(header & 15)));
        }

        return [.. items];
    }

    private byte[] ReadBytes(int count)
    {
        byte[] bytes = new byte[count];
        stream.ReadExactly(bytes);
        return bytes;
    }

    private int ReadCount() => ReadUnsigned() is var count && count <= (ulong)(stream.Length - stream.Position) ? checked((int)count) : throw TooShort;

    private long ReadSigned()
    {
        ulong zigzag = ReadUnsigned();
        return (long)(zigzag >> 1) ^ -(long)(zigzag & 1);
    }

    private ulong ReadUnsigned()
    {
        ulong value = 0;
        for (int shift = 0; shift < 64; shift += 7)
        {
            int next = ReadByte();
            value |= (ulong)(next & 0x7F) << shift;
            if (next < 0x80)
            {
                return value;
            }
        }

        throw new InvalidDataException("Its metadata has a number that is too long");
    }

    private int ReadByte() => stream.ReadByte() is >= 0 and var value ? value : throw TooShort;
}
