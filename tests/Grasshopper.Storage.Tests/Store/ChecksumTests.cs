using System.Numerics;
using Grasshopper.Storage.Faster.Files;

namespace Grasshopper.Storage.Tests.Store;

public class ChecksumTests
{
    [Test]
    public void It_gives_the_check_value_of_CRC32C() => Assert.That(Crc32C.Of("123456789"u8), Is.EqualTo(0xE3069283));

    [Test]
    public void Three_lanes_agree_with_a_byte_at_a_time_at_every_length()
    {
        byte[] bytes = new Random(Seeds.Next()).Take(5000);
        uint state = uint.MaxValue;
        for (int length = 0; length < bytes.Length; state = BitOperations.Crc32C(state, bytes[length++]))
        {
            Assert.That(Crc32C.Of(bytes.AsSpan(0, length)), Is.EqualTo(~state));
            Assert.That(Crc32C.Of(bytes.AsSpan(length / 3, length - (length / 3)), Crc32C.Of(bytes.AsSpan(0, length / 3))), Is.EqualTo(~state));
        }
    }
}
