using Grasshopper.Linq;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace Grasshopper.Hosting;

/// <summary>
/// Registers a <see cref="Cube{T}"/> as a singleton, which all threads may share. A host opens it before any hosted service
/// starts, so a cube that cannot be opened stops the start. It is closed when the host is disposed, after every service that
/// was given it.
/// </summary>
public static class CubeServiceCollectionExtensions
{
    /// <summary>Adds a durable cube.</summary>
    /// <param name="services">The host's services.</param>
    /// <param name="directory">Where the cube is, or is created. A relative path starts at the host's content root.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <returns><paramref name="services"/>, for chaining.</returns>
    /// <exception cref="ArgumentException">The directory is null or blank.</exception>
    /// <exception cref="InvalidOperationException">A cube of this row type was already added.</exception>
    public static IServiceCollection AddCube<T>(this IServiceCollection services, string directory, CubeOptions? options = null)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(directory);
        return Add<T>(services, () => new(directory, options ?? new()));
    }

    /// <summary>Adds the cube that a section of the configuration describes. The section is read once, when the cube is opened.</summary>
    /// <param name="services">The host's services.</param>
    /// <param name="configuration">
    /// Has either <c>Directory</c> or <c>InMemory</c> set to true, and any numbers and switches of <see cref="CubeOptions"/>. Any other
    /// key, or a bad value, makes the opening throw <see cref="InvalidOperationException"/>.
    /// </param>
    /// <param name="options">The values for whatever the section leaves out or sets to null.</param>
    /// <returns><paramref name="services"/>, for chaining.</returns>
    /// <exception cref="InvalidOperationException">A cube of this row type was already added.</exception>
    public static IServiceCollection AddCube<T>(this IServiceCollection services, IConfiguration configuration, CubeOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(configuration);
        return Add<T>(services, () => CubeSettings.Read(configuration, options ?? new()));
    }

    private static IServiceCollection Add<T>(IServiceCollection services, Func<CubeSettings> settings)
    {
        ArgumentNullException.ThrowIfNull(services);
        if (services.Any(service => service.ServiceType == typeof(HostedCube<T>)))
        {
            throw new InvalidOperationException($"A cube of {typeof(T).Name} was already added. Give each cube a row type of its own.");
        }

        return services
            .AddSingleton(provider => HostedCube<T>.Open(
                settings(),
                provider.GetService<IHostEnvironment>()?.ContentRootPath,
                provider.GetService<ILoggerFactory>()?.CreateLogger(Log.Category) ?? NullLogger.Instance))
            .AddSingleton(provider => provider.GetRequiredService<HostedCube<T>>().Cube)
            .AddHostedService(provider => new CubeOpener<T>(provider.GetRequiredService<Cube<T>>()));
    }
}
