using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Grasshopper.Linq.Scanning.Kernels;

/// <summary>Asks the processor for memory ahead of its use, where .NET has a way to. A wrong address does no harm.</summary>
internal static unsafe class Cache
{
    private const int Header = 16;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Prefetch(void* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(address);
        }
    }

    /// <summary>Asks for the bytes so far into an object's fields or an array's elements. The collector may move it meanwhile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Prefetch(object target, int offset) => Prefetch((byte*)Unsafe.As<object, nint>(ref target) + Header + offset);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void PrefetchAt<T>(ref readonly T place) => Prefetch(Unsafe.AsPointer(in place));
}
