namespace Grasshopper.Tests.Differential;

/// <summary>The kinds of cube that a differential test puts on trial.</summary>
internal interface ISubjects
{
    /// <summary>Loads the rows into a cube of each kind, which lasts while it is used.</summary>
    void With<T>(T[] rows, Random random, Action<(IQueryable<T> Cube, string Name)[]> use)
        where T : INumbered;
}
