namespace Grasshopper.Storage.Tests.Support;

internal static class Bytes
{
    public static byte[] Take(this Random random, int length)
    {
        byte[] bytes = new byte[length];
        random.NextBytes(bytes);
        return bytes;
    }

    public static byte[] ToArray(this ByteReader reader) => reader.ReadBytes(reader.Remaining).ToArray();

    public static byte[] WithBitFlipped(this byte[] bytes, int bit)
    {
        byte[] copy = [.. bytes];
        copy[bit / 8] ^= (byte)(1 << (bit % 8));
        return copy;
    }

    /// <summary>The file deleted, cut short and with one bit flipped, at every <paramref name="step"/> bytes.</summary>
    public static IEnumerable<(string How, byte[] Bytes)> Damages(this byte[] file, int step = 1)
    {
        yield return ("deleted", null);
        for (int at = 0; at < file.Length; at += step)
        {
            yield return ($"cut to {at} bytes", file[..at]);
            yield return ($"flipped in byte {at}", file.WithBitFlipped((8 * at) + (at / step % 8)));
        }
    }
}
