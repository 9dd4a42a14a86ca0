using System.Reflection;

namespace Grasshopper.Analyzers.Tests.Support;

/// <summary>The source tree that the tests were built from.</summary>
internal static class Checkout
{
    public static string PathOf(params string[] parts) => Path.Combine(
        [typeof(Checkout).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(entry => entry.Key == "Checkout").Value, .. parts]);
}
