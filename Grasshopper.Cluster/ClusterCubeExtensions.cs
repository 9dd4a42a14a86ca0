using System.Text.RegularExpressions;
using Grasshopper.Cluster.Client;
using Grasshopper.Cluster.Serving;
using Grasshopper.Linq;
using Microsoft.Extensions.DependencyInjection;

namespace Grasshopper.Cluster;

/// <summary>Serves a cube from the silos of an Orleans cluster, and opens it from a client or a grain.</summary>
public static partial class ClusterCubeExtensions
{
    /// <summary>Lets this silo serve a cube's regions. Every silo that references this package must add the same cubes.</summary>
    /// <param name="silo">The silo.</param>
    /// <param name="name">What clients open: up to 100 ASCII letters, digits, dots, hyphens and underscores.</param>
    /// <param name="directory">
    /// Where the cube is or will be, on storage that every silo reaches. It must exist, and should lie below the mount point,
    /// so that a missing mount cannot pass for a new cube.
    /// </param>
    /// <param name="options">Null for the defaults.</param>
    /// <exception cref="ArgumentException">The name is not valid, or the layout names what is not a dimension.</exception>
    /// <exception cref="CubeSchemaException"><typeparamref name="T"/> cannot be stored.</exception>
    /// <exception cref="CubeException">The directory does not exist.</exception>
    /// <exception cref="InvalidOperationException">A cube of this name, or in this directory, was already added.</exception>
    public static ISiloBuilder AddCube<T>(this ISiloBuilder silo, string name, string directory, RegionOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(silo);
        CheckName(name);
        ArgumentException.ThrowIfNullOrWhiteSpace(directory);
        ServedCube cube = new(name, Cube.SchemaOf<T>(options?.Cube), directory, options ?? new());
        IEnumerable<ServedCube> added = silo.Services.Where(service => service.IsKeyedService).Select(service => service.KeyedImplementationInstance).OfType<ServedCube>();
        if (added.FirstOrDefault(other => other.Name == name || other.Location == cube.Location) is { } rival)
        {
            throw new InvalidOperationException($"The cube '{rival.Name}' in '{rival.Location}' was already added to this silo. Give each cube its own name and directory.");
        }

        silo.Services.AddKeyedSingleton(name, cube);
        return silo;
    }

    /// <summary>Opens a cube that the silos serve, which creates it if it is new. Keep the result and share it: it holds the region map, and needs no disposal.</summary>
    /// <param name="cluster">An <see cref="IClusterClient"/>, or a grain's factory.</param>
    /// <param name="name">As given to <see cref="AddCube"/>.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <param name="cancellationToken">Abandons the opening.</param>
    /// <exception cref="ArgumentException">The name is not valid.</exception>
    /// <exception cref="CubeSchemaException"><typeparamref name="T"/> does not store the same members as the silos' row type, in the same order.</exception>
    /// <exception cref="CubeException">The silos serve no such cube, cannot use its directory, or do not answer.</exception>
    public static Task<ClusterCube<T>> OpenCubeAsync<T>(
        this IGrainFactory cluster, string name, ClusterCubeOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(cluster);
        CheckName(name);
        return Open();

        async Task<ClusterCube<T>> Open() =>
            new(await Connection.Open(cluster, name, Cube.SchemaOf<T>(null), options ?? new(), cancellationToken).ConfigureAwait(false));
    }

    private static void CheckName(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        if (!Name().IsMatch(name))
        {
            throw new ArgumentException("A cube's name has from 1 to 100 ASCII letters, digits, dots, hyphens and underscores.", nameof(name));
        }
    }

    [GeneratedRegex(@"\A[A-Za-z0-9._-]{1,100}\z")]
    private static partial Regex Name();
}
