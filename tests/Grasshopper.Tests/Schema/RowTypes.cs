namespace Grasshopper.Tests.Schema;

/// <summary>Each way to declare a row type, and each way to get it wrong.</summary>
public static class RowTypes
{
    public interface IPlaced
    {
        string City { get; }
    }

    public sealed record Positional([Dimension] string City, int Amount) : IPlaced
    {
        public int Twice => 2 * Amount;
    }

    public sealed record Targeted([property: Dimension] string City, int Amount);

    public readonly record struct PositionalStruct([Dimension] string City, int Amount) : IPlaced;

    public sealed record Generic<TKey, TValue>([Dimension] TKey City, TValue Amount);

    public sealed class Settable
    {
        public static int Shared { get; set; }

        [Dimension]
        public required string City { get; init; }

        public int Amount { get; set; }

        public int this[int i] => Amount + i;
    }

    public struct WithFields
    {
        [Dimension]
        public string City;
        public int Amount;
    }

    public sealed class Immutable(string city, int amount)
    {
        [Dimension]
        public string City { get; } = city;

        public int Amount { get; } = amount;
    }

    public sealed class PrimaryParameter([Dimension] string city, int amount)
    {
        public string City { get; } = city;

        public int Amount { get; private set; } = amount;
    }

    public sealed class TwoConstructors(string city, int amount)
    {
        public TwoConstructors()
            : this("nowhere", -1)
        {
        }

        [Dimension]
        public string City { get; } = city;

        public int Amount { get; } = amount;
    }

    public sealed class Normalizing(string city, int amount)
    {
        [Dimension]
        public string City { get; set; } = city + "!";

        public int Amount { get; set; } = amount;
    }

    public class Base
    {
        [Dimension]
        public virtual string City { get; set; }
    }

    public sealed class Derived : Base
    {
        public override string City { get; set; }

        public int Amount { get; set; }
    }

    public abstract record Abstract([Dimension] int Key);

    public sealed record NoDimension(int Key);

    public sealed record ListMember([Dimension] int Key, List<int> Items);

    public sealed record WideInteger([Dimension] Int128 Key);

    public sealed record ComputedDimension(int Key)
    {
        [Dimension]
        public int Parity => Key % 2;
    }

    public sealed class HiddenDimension
    {
        public int Key { get; set; }

        [Dimension]
        internal int Secret { get; set; }
    }

    public sealed class StaticDimension
    {
        [Dimension]
        public static int Shared { get; set; }

        public int Key { get; set; }
    }

    public sealed class StrayParameter(int seed)
    {
        [Dimension]
        public int Key { get; set; } = seed;
    }
}
