namespace Grasshopper.Analyzers.Tests.Support;

/// <summary>The user's program that most tests put their queries in.</summary>
internal static class Sales
{
    /// <summary>The members go on lines of their own, starting with the second line of the source.</summary>
    public static string WithMembers(string members) => $$"""
        using System.Linq.Expressions; using Grasshopper.Linq; public class Program : Setting {
        {{members}}
        }

        public enum Channel { Shop, Web }
        public interface IPlaced { string City { get; } decimal Amount { get; } }
        public abstract record Dated([Dimension] DateOnly Day);
        public sealed record Sale(
            [Dimension] string City, DateOnly Day, [Dimension] int Product, [Dimension] int? Store, [Dimension] Channel Channel, [Dimension] bool Paid,
            [Dimension] DateTime Time, [Dimension] DateOnly? Shipped, [Dimension] DateTimeOffset Seen,
            decimal Amount, int Units, bool Gift, string Note, DateOnly Due) : Dated(Day), IPlaced
        {
            public int Twice => Product * 2;
            public bool IsLocal() => City == "Oslo";
        }

        public sealed class Dto { public string Town { get; set; } public decimal Total { get; init; } public int Number; }
        public sealed class Loud { public string Town { get; set => field = value + "!"; } }
        public sealed record Pair(string Town, decimal Total);

        public class Setting
        {
            public Cube<Sale> cube = Cube.Create<Sale>();
            public Cube<Sale> Shelf => cube;
            public string city = "Oslo";
            public bool flag = true;
            public int year = 2026;
            public DateOnly day = new(2026, 1, 1);
            public string[] cities = ["Oslo", "Rome"];
            public int?[] stores = [1, null];
            public Channel[] channels = [Channel.Web];
            public List<int> numbers = [1, 2];
            public List<Sale> list = [];
            public Dictionary<string, string> regions = new() { ["Oslo"] = "North" };
            public Random random = new(1);
            public static bool IsBig(Sale sale) => sale.Amount > 5;
            public static bool IsEven(int number) => number % 2 == 0;
            public static int Roll(Random dice) => dice.Next(6);
        }
        """;

    public static string WithBody(string body) => WithMembers($"async Task Run(IQueryable<Sale> given) {{ {body} }}");
}
