namespace Grasshopper.Linq.Querying;

/// <summary>
/// Marks the query that this thread is running. Its lambdas may hold a query of the same cube, as in
/// <c>r.Price > cube.Average(s => s.Price)</c>, which then shares the state and the cancellation of the query around it.
/// </summary>
internal readonly ref struct Enclosure
{
    [ThreadStatic]
    private static (CubeProvider? Provider, IRowSource? Rows) _current;

    private readonly (CubeProvider? Provider, IRowSource? Rows) _outer;

    public Enclosure(CubeProvider provider, IRowSource rows) => (_outer, _current) = (_current, (provider, rows));

    /// <summary>The provider, tied to the query around it if there is one.</summary>
    public static CubeProvider Join(CubeProvider inner) =>
        _current is ({ } outer, var rows) && outer.Target == inner.Target ? inner with { Pinned = rows, Cancellation = outer.Cancellation } : inner;

    public void Dispose() => _current = _outer;
}
