using System.Collections;

namespace Grasshopper.Tests.Support;

/// <summary>Closes a generic fixture over each column type.</summary>
public sealed class EveryType : IEnumerable<TestFixtureData>
{
    public IEnumerator<TestFixtureData> GetEnumerator() =>
        EdgeValues.Types.Select(type => new TestFixtureData(type)).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
