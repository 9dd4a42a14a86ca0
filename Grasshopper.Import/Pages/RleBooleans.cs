using System.Buffers.Binary;
using Parquet.Meta;
using Physical = Parquet.Meta.Type;

namespace Grasshopper.Import.Pages;

/// <summary>
/// Parquet.Net reads booleans in the RLE encoding as all false. But for the length in front, the same bytes are the indexes of
/// one bit into a dictionary of false and true, and it reads those well.
/// </summary>
internal static class RleBooleans
{
    private static readonly Page Dictionary = new(PageType.DICTIONARY_PAGE, 2, Encoding.PLAIN, new byte[] { 0b10 }, 1);

    /// <summary>An excerpt with the same values and no page in that encoding.</summary>
    public static Excerpt Recode(Excerpt excerpt) => excerpt.Pages.All(page => page.Encoding != Encoding.RLE) ? excerpt
        : excerpt.Storage.Type != Physical.BOOLEAN ? throw new InvalidDataException("Values in the RLE encoding must be booleans")
        : new(excerpt.Storage, CompressionCodec.UNCOMPRESSED, [Dictionary, .. excerpt.Pages.Select(page => Recode(page, excerpt))]);

    private static Page Recode(Page page, Excerpt excerpt)
    {
        byte[] bytes = [.. page.Bytes.Span[..page.LevelBytes], .. ValuesOf(page, excerpt.Codec).Span];
        if (page.Encoding == Encoding.RLE)
        {
            const byte BitWidth = 1;
            int levels = page.Type == PageType.DATA_PAGE && excerpt.Storage.IsOptional ? sizeof(int) + BinaryPrimitives.ReadInt32LittleEndian(bytes) : page.LevelBytes;
            bytes = [.. bytes.AsSpan(0, levels), BitWidth, .. bytes.AsSpan(levels + sizeof(int))];
        }

        return page with { Encoding = page.Encoding == Encoding.RLE ? Encoding.RLE_DICTIONARY : page.Encoding, Bytes = bytes, FullSize = bytes.Length };
    }

    // The library's codecs are not public. It decompresses any bytes, though, as a page that has just one value.
    private static ReadOnlyMemory<byte> ValuesOf(Page page, CompressionCodec codec)
    {
        ReadOnlyMemory<byte>[] value = [page.Bytes[page.LevelBytes..]];
        if (page.IsCompressed && codec != CompressionCodec.UNCOMPRESSED)
        {
            int size = page.FullSize - page.LevelBytes;
            new Excerpt(new(Physical.FIXED_LEN_BYTE_ARRAY, size, IsOptional: false), codec, [new(PageType.DATA_PAGE, 1, Encoding.PLAIN, value[0], size)]).Decode(value, []);
        }

        return value[0];
    }
}
