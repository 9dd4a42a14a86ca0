using Grasshopper.Linq.Schema;
using Grasshopper.Linq.Storage;
using Grasshopper.Linq.Writing;

namespace Grasshopper.Linq;

/// <summary>Creates cubes in memory. For a durable one, see <c>FasterCube</c> in Grasshopper.Storage.Faster.</summary>
public static class Cube
{
    /// <summary>Creates an empty cube whose rows last until it is disposed.</summary>
    /// <exception cref="CubeSchemaException"><typeparamref name="T"/> cannot be stored.</exception>
    public static Cube<T> Create<T>(CubeOptions? options = null) => new(new Engine(SchemaOf<T>(options), null, options ?? new()));

    /// <summary>Checks the row type before anything is created on disk, and then opens the store and owns it.</summary>
    internal static Cube<T> Open<T>(Func<ICubeStore> openStore, CubeOptions? options)
    {
        RowSchema schema = SchemaOf<T>(options);
        ICubeStore? store = null;
        try
        {
            return new(new Engine(schema, store = openStore(), options ?? new()));
        }
        catch (Exception error)
        {
            store?.Dispose();
            if (error is IOException or UnauthorizedAccessException)
            {
                throw new CubeException($"Could not open the cube: {error.Message}", error);
            }

            throw;
        }
    }

    internal static RowSchema SchemaOf<T>(CubeOptions? options)
    {
        var schema = RowSchema.Of(typeof(T));
        options?.Layout?.RequireKnown(schema.Columns.Where(column => column.IsDimension).Select(column => column.Name), nameof(options));
        return schema;
    }
}
