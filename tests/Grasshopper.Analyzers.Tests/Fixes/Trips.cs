namespace Grasshopper.Analyzers.Tests.Fixes;

/// <summary>A program whose Run gives, as text, the result of a query on rows at the edges of years and days.</summary>
internal static class Trips
{
    public static string With(string body, string members = "", string usings = "") => $$"""
        {{usings}}using Grasshopper.Linq;

        public sealed record Trip([Dimension] int Id, [Dimension] DateOnly Day, [Dimension] DateTime Time, [Dimension] DateOnly? Back, [Dimension] string City);

        public class Program
        {
            readonly Cube<Trip> cube = Cube.Create<Trip>();
            {{members}}

            object Query()
            {
                {{body}}
            }

            public string Run()
            {
                DateTime[] edges = [new(2025, 1, 1), new(2026, 1, 1), new(2026, 12, 31), new(2027, 1, 1), new(2028, 1, 1)];
                DateTime[] times = [DateTime.MinValue, DateTime.MaxValue, .. edges, .. edges.Select(edge => edge.AddTicks(-1))];
                cube.AddRange(times.Select((time, i) => new Trip(
                    i, DateOnly.FromDateTime(time), DateTime.SpecifyKind(time, (DateTimeKind)(i % 3)), i == 4 ? null : DateOnly.FromDateTime(time), i % 2 == 0 ? "Oslo" : null)));
                try
                {
                    object result = Query();
                    return result is IEnumerable<object> rows ? string.Join(", ", rows.Select(row => row.ToString()).Order()) : result.ToString();
                }
                catch (InvalidOperationException error) when (error.Message.Contains("Nullable"))
                {
                    return error.Message;
                }
            }
        }
        """;
}
