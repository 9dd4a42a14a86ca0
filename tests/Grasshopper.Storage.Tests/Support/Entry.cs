namespace Grasshopper.Storage.Tests.Support;

/// <summary>A row that follows from its id and lane. Each concurrent writer keeps to a lane of its own.</summary>
public sealed record Entry([Dimension] int Lane, [Dimension] string City, [Dimension] int Day, long Id, decimal Amount)
{
    public static Entry Of(long id, int lane = 0) => new(lane, $"city {id * 7 % 11}", (int)(id * 13 % 50), id, id % 1000 / 4m);

    public static Entry[] Range(long first, int count, int lane = 0) => [.. Enumerable.Range(0, count).Select(i => Of(first + i, lane))];
}
