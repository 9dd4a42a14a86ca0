using System.Buffers;

namespace Grasshopper.Linq.Scanning;

/// <summary>
/// A scan's working arrays. They come from the pool, because new memory costs cache misses and page faults, and large arrays
/// bring on full collections. One that is never given back is simply collected.
/// </summary>
internal static class Scratch
{
    /// <summary>At least so many entries, which may hold anything.</summary>
    public static T[] Rent<T>(int length)
        where T : unmanaged => ArrayPool<T>.Shared.Rent(length);

    public static void Return<T>(ref T[] array)
        where T : unmanaged
    {
        ArrayPool<T>.Shared.Return(array);
        array = [];
    }
}
