using CsCheck;
using Grasshopper.Linq.Format;
using Grasshopper.Linq.Keys;

namespace Grasshopper.Tests.Keys;

public sealed class KeyTests
{
    private static readonly Gen<ulong> Codes = Gen.OneOf(Gen.ULong[0, 3], Gen.ULong[0, 1000], Gen.ULong, Gen.Const(ulong.MaxValue));

    [Test]
    [Category("Kernel")]
    public void Deposit_spreads_bits_over_a_mask_in_order() => Gen.Select(Gen.ULong, Codes, Codes).ForAll(2000, sample =>
    {
        (ulong value, ulong high, ulong low) = sample;
        UInt128 mask = new(high, low), expected = 0, rest = value;
        for (int bit = 0; bit < 128; bit++)
        {
            if ((mask >> bit & 1) == 1)
            {
                expected |= (rest & 1) << bit;
                rest >>= 1;
            }
        }

        Assert.That(KeyBits.Deposit(value, mask), Is.EqualTo(expected));
    });

    [Test]
    public void Positions_count_from_one_at_the_junior_end()
    {
        for (int position = 0; position <= KeyBits.Width; position++)
        {
            Assert.That(KeyBits.Head(KeyBits.UpTo(position)), Is.EqualTo(position));
            Assert.That((int)UInt128.PopCount(KeyBits.UpTo(position)), Is.EqualTo(position));
        }
    }

    [Test]
    public void Dimensions_take_turns_from_the_senior_end()
    {
        var layout = KeyLayout.Deal([3, 2, 1, 0], [], null);
        Assert.That(Enumerable.Range(0, 4).Select(d => (int)layout.MaskOf(d)), Is.EqualTo([0b100101, 0b010010, 0b001000, 0]));
        Assert.That(layout.PatternOf(0, 0b110) | layout.PatternOf(1, 0b01), Is.EqualTo((UInt128)0b100110));
    }

    [Test]
    public void A_key_of_128_bits_is_exact_and_a_wider_one_keeps_its_senior_bits()
    {
        var exact = KeyLayout.Deal([32, 32, 32, 32], [], null);
        Assert.That(Enumerable.Range(0, 4).Select(exact.DroppedBits), Is.All.Zero);

        var wide = KeyLayout.Deal([60, 60, 60, 2], [], null);
        Assert.That(wide.Length, Is.EqualTo(128));
        Assert.That(Enumerable.Range(0, 4).Select(wide.DroppedBits), Is.EqualTo([18, 18, 18, 0]));
        Assert.That(wide.PatternOf(0, 1UL << 59), Is.EqualTo(UInt128.One << 127));
        Assert.That(wide.PatternOf(0, (1UL << 18) - 1), Is.EqualTo(UInt128.Zero));
    }

    [Test]
    public void An_axis_keeps_the_order_of_codes_and_survives_storage() => Gen.Select(Codes.Array[1, 600], Codes.Array[20]).ForAll(200, sample =>
    {
        ulong[] codes = [.. sample.Item1.Concat(sample.Item2).Order()];
        var axis = Axis.Fit([.. sample.Item1.Order()], codes[^1]);
        ulong[] coordinates = [.. codes.Select(axis.CoordinateOf)];
        Assert.That(coordinates, Is.Ordered);
        Assert.That(KeyBits.Head(coordinates[^1]), Is.LessThanOrEqualTo(axis.Width));

        var writer = new ByteWriter();
        axis.Write(writer);
        Assert.That(codes.Select(Axis.Read(new ByteReader(writer.Written.ToArray(), "test"), codes[^1]).CoordinateOf), Is.EqualTo(coordinates));
    });

    [Test]
    public void The_senior_bit_of_an_axis_halves_skewed_rows_and_codes_stay_distinct()
    {
        ulong[] codes = [.. Enumerable.Range(0, 4096).Select(i => (ulong)Math.Pow(1.004, i))];
        var axis = Axis.Fit(codes, codes[^1]);
        Assert.That(codes.Count(code => axis.CoordinateOf(code) >> (axis.Width - 1) == 1), Is.EqualTo(2048).Within(2));
        Assert.That(codes.Distinct().Select(axis.CoordinateOf), Is.Unique);
    }
}
