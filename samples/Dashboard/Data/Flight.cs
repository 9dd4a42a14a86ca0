namespace Dashboard.Data;

/// <summary>One flight. Distances are in miles, and delays in minutes.</summary>
/// <remarks>
/// OData needs a key, so there is an <c>Id</c>. It also sums a member in the member's own type, and three million distances
/// overflow an <c>int</c>. A <c>long</c> takes no more room in a cube.
/// </remarks>
public sealed record Flight(
    long Id,
    [Dimension] DateOnly Day,
    [Dimension] string Origin,
    [Dimension] string Destination,
    [Dimension] long Distance,
    [Dimension] int Hour,
    long Delay);
