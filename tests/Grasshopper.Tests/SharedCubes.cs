[assembly: Parallelizable(ParallelScope.Fixtures)]

namespace Grasshopper.Tests;

/// <summary>The cubes that many fixtures only read.</summary>
[SetUpFixture]
public sealed class SharedCubes
{
    private static readonly Lazy<QueryAsserter<Sale>> LazySales = new(() => new(Sale.Generate(2000)));

    internal static QueryAsserter<Sale> Sales => LazySales.Value;

    [OneTimeTearDown]
    public void Close()
    {
        if (LazySales.IsValueCreated)
        {
            Sales.Dispose();
        }
    }
}
