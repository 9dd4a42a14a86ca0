using System.IO.Hashing;
using System.Numerics;
using Parquet.Meta;

namespace Grasshopper.Import.Pages;

/// <summary>One page of a flat column: a dictionary, or data in either version.</summary>
/// <param name="Type">Which of those it is.</param>
/// <param name="Count">Its rows, or the entries of a dictionary.</param>
/// <param name="Encoding">That of its values.</param>
/// <param name="Bytes">As the file has them.</param>
/// <param name="FullSize">Their number once they are decompressed.</param>
internal sealed record Page(PageType Type, int Count, Encoding Encoding, ReadOnlyMemory<byte> Bytes, int FullSize)
{
    /// <summary>Only version 2 counts them.</summary>
    public int Nulls { get; init; }

    /// <summary>The levels that version 2 puts, never compressed, before the values.</summary>
    public int LevelBytes { get; init; }

    /// <summary>Whether the column's codec was applied, which version 2 may leave off.</summary>
    public bool IsCompressed { get; init; } = true;

    public bool IsDictionary => Type == PageType.DICTIONARY_PAGE;

    public bool NeedsDictionary => !IsDictionary && Encoding is Encoding.PLAIN_DICTIONARY or Encoding.RLE_DICTIONARY;

    public ThriftStruct Header => new((1, (int)Type), (2, FullSize), (3, Bytes.Length), Type switch
    {
        PageType.DICTIONARY_PAGE => (7, new ThriftStruct((1, Count), (2, (int)Encoding))),
        PageType.DATA_PAGE => (5, new ThriftStruct((1, Count), (2, (int)Encoding), (3, (int)Encoding.RLE), (4, (int)Encoding.RLE))),
        _ => (8, new ThriftStruct((1, Count), (2, Nulls), (3, Count), (4, (int)Encoding), (5, LevelBytes), (6, 0), (7, IsCompressed))),
    });

    /// <summary>Reads the page at the file's position, and verifies its checksum if it has one.</summary>
    public static Page Read(FileWindow file, ColumnStorage storage)
    {
        ThriftStruct header = new ThriftReader(file).ReadStruct();
        (var type, int fullSize, byte[] bytes) = ((PageType)header.Get<int>(1), header.Get<int>(2), file.ReadBytes(header.Get<int>(3)));
        if (header.Has(4) && (uint)header.Get<int>(4) != Crc32.HashToUInt32(bytes))
        {
            throw new InvalidDataException("A page does not match its checksum");
        }

        if (type == PageType.DATA_PAGE_V2)
        {
            return OfVersion2(header.Get<ThriftStruct>(8), bytes, fullSize, storage);
        }

        ThriftStruct details = header.Get<ThriftStruct>(type switch
        {
            PageType.DATA_PAGE => 5,
            PageType.DICTIONARY_PAGE => 7,
            _ => throw new InvalidDataException("A page is of no known kind"),
        });

        // Parquet.Net takes all levels to be in RLE.
        return type == PageType.DATA_PAGE && storage.IsOptional && (Encoding)details.Get<int>(3) != Encoding.RLE
            ? throw new InvalidDataException("Its levels are not in the RLE encoding")
            : new(type, details.Get<int>(1), (Encoding)details.Get<int>(2), bytes, fullSize);
    }

    private static Page OfVersion2(ThriftStruct details, byte[] bytes, int fullSize, ColumnStorage storage)
    {
        // Some writers store levels that a flat column has no use for. Parquet.Net would take them for values.
        int levels = details.Get<int>(5);
        int needless = details.Get<int>(6) + (storage.IsOptional ? 0 : levels);
        Page page = new(PageType.DATA_PAGE_V2, details.Get<int>(1), (Encoding)details.Get<int>(4), bytes.AsMemory(needless), fullSize - needless)
        {
            Nulls = storage.IsOptional ? CountNulls(new(bytes, needless, levels), details.Get<int>(1)) : 0,
            LevelBytes = storage.IsOptional ? levels : 0,
            IsCompressed = details.Get(7, true),
        };

        // A page of nulls may have no bytes for its values, and Parquet.Net would still decompress and decode them.
        return page.Nulls == page.Count
            ? page with { Encoding = Encoding.PLAIN, Bytes = page.Bytes[..page.LevelBytes], FullSize = page.LevelBytes, IsCompressed = false }
            : page;
    }

    // Parquet.Net believes the header's count, which some writers get wrong. Levels are runs, or bytes that pack eight of them.
    private static int CountNulls(MemoryStream levels, int rows)
    {
        using BinaryReader reader = new(levels);
        int nulls = rows;
        while (rows > 0)
        {
            uint header = (uint)reader.Read7BitEncodedInt();
            bool isPacked = header % 2 == 1;
            for (uint left = isPacked ? header / 2 : 1; left > 0 && rows > 0; left--)
            {
                (int count, uint bits) = (Math.Min(rows, isPacked ? 8 : (int)(header / 2)), reader.ReadByte());
                nulls -= isPacked ? BitOperations.PopCount(bits & ((1u << count) - 1)) : bits == 0 ? 0 : count;
                rows -= count;
            }
        }

        return nulls;
    }
}
