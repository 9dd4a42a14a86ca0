namespace Grasshopper.Analyzers.Tests.Support;

/// <summary>The names that the analyzer knows from the cluster and hosting packages, without Orleans or a host behind them.</summary>
internal static class Packages
{
    /// <summary>Goes at the end of a source. A cube in memory does the work, so that fixed code can run.</summary>
    public const string Declarations = """

        public interface IGrainFactory;

        namespace Grasshopper.Cluster
        {
            using System.Linq.Expressions;

            public sealed class ClusterCube<T> : IQueryable<T>
            {
                readonly Cube<T> _rows = Cube.Create<T>();
                Type IQueryable.ElementType => typeof(T);
                Expression IQueryable.Expression => _rows.AsQueryable().Expression;
                IQueryProvider IQueryable.Provider => _rows.AsQueryable().Provider;
                public void AddRange(IEnumerable<T> rows) => _rows.AddRange(rows);
                public long Delete(Expression<Func<T, bool>> predicate) => 0;
                public long Replace(Expression<Func<T, bool>> predicate, IEnumerable<T> rows) => 0;
                public Task<long> DeleteAsync(Expression<Func<T, bool>> predicate) => null;
                public Task<long> ReplaceAsync(Expression<Func<T, bool>> predicate, IEnumerable<T> rows) => null;
                public IEnumerator<T> GetEnumerator() => _rows.GetEnumerator();
                System.Collections.IEnumerator System.Collections.IEnumerable.GetEnumerator() => GetEnumerator();
            }

            public static class ClusterCubeExtensions
            {
                public static Task<ClusterCube<T>> OpenCubeAsync<T>(this IGrainFactory grains, string name) => null;
            }
        }

        namespace Grasshopper.Hosting
        {
            public static class CubeServiceCollectionExtensions
            {
                public static object AddCube<T>(this object services, string directory) => services;
            }
        }
        """;

    /// <summary>Checks a method body in which <c>cube</c> is a cluster's.</summary>
    public static Task ExpectInBody(string body) => Expect.InSource("using Grasshopper.Cluster; using Grasshopper.Hosting; "
        + Sales.WithMembers($"T Get<T>() => default; async Task Run(IGrainFactory grains, ClusterCube<Sale> cube) {{ {body} }}") + Declarations);

    /// <summary>The same program, with a cluster's cube for each cube that it makes.</summary>
    public static string OnCluster(string source) => source
        .Replace("readonly Cube<", "readonly Grasshopper.Cluster.ClusterCube<")
        .Replace("Cube.Create<", "new Grasshopper.Cluster.ClusterCube<")
        .Replace("using var", "var") + Declarations;
}
