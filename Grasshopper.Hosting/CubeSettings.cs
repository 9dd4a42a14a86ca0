using System.Reflection;
using Grasshopper.Linq;
using Microsoft.Extensions.Configuration;

namespace Grasshopper.Hosting;

/// <summary>Where a hosted cube is, and how it runs.</summary>
/// <param name="Directory">Null for a cube in memory.</param>
/// <param name="Options">Already checked.</param>
internal sealed record CubeSettings(string? Directory, CubeOptions Options)
{
    private const string InMemory = "InMemory";

    // The numbers and switches. A layout names members of the row type, and so belongs in code.
    private static readonly PropertyInfo[] Settable = [.. typeof(CubeOptions).GetProperties().Where(property => property.CanWrite && property.PropertyType.IsValueType)];

    private static readonly string[] Keys = [nameof(Directory), InMemory, .. Settable.Select(property => property.Name)];

    /// <summary>Refuses whatever it does not understand: a misspelt key must not give a cube that forgets its rows.</summary>
    public static CubeSettings Read(IConfiguration configuration, CubeOptions defaults)
    {
        string place = configuration is IConfigurationSection section ? $"The configuration section '{section.Path}'" : "The configuration";
        if (configuration.AsEnumerable(makePathsRelative: true).Select(entry => entry.Key).Except(Keys, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } unknown)
        {
            throw new InvalidOperationException($"{place} has the key '{unknown}', which is no setting of a cube. The settings are {string.Join(", ", Keys)}.");
        }

        string? directory = string.IsNullOrWhiteSpace(configuration[nameof(Directory)]) ? null : configuration[nameof(Directory)];
        if (configuration.GetValue<bool>(InMemory) != (directory is null))
        {
            throw new InvalidOperationException($"{place} must either name a {nameof(Directory)} or set {InMemory} to true, and it does {(directory is null ? "neither" : "both")}.");
        }

        CubeOptions options = defaults with { };
        try
        {
            // Bind would take a null for false or zero, and so overrule the code with a value that no one wrote.
            foreach (PropertyInfo property in Settable.Where(property => configuration[property.Name] is not null))
            {
                property.SetValue(options, configuration.GetValue(property.PropertyType, property.Name));
            }
        }
        catch (TargetInvocationException error) when (error.InnerException is ArgumentException refusal)
        {
            throw new InvalidOperationException($"{place} has a bad value: {refusal.Message}", refusal);
        }

        return new(directory, options);
    }
}
