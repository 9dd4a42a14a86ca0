using System.Runtime.CompilerServices;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Linq.Aggregation;

/// <summary>
/// Works on arrays that may have an entry for every row. Writing to that much new memory can take a second, so it is done in
/// steps, between which the query can be stopped.
/// </summary>
internal static class LargeArrays
{
    private const int Step = 1 << 15;

    /// <summary>For a loop over such an array.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Check(int index, ScanRequest? request)
    {
        if ((index & (Step - 1)) == 0)
        {
            request?.ThrowIfStopped();
        }
    }

    /// <summary>Fills an array with the start of another, and then with defaults.</summary>
    public static T[] Fill<T>(T[] target, ReadOnlySpan<T> values, ScanRequest? request)
    {
        for (int start = 0; start < target.Length; start += Math.Min(Step, target.Length - start))
        {
            request?.ThrowIfStopped();
            Span<T> step = target.AsSpan(start, Math.Min(Step, target.Length - start));
            int copied = Math.Clamp(values.Length - start, 0, step.Length);
            values.Slice(Math.Min(start, values.Length), copied).CopyTo(step);
            step[copied..].Clear();
        }

        return target;
    }

    public static T[] Resize<T>(T[] values, int length, ScanRequest? request) => Fill(GC.AllocateUninitializedArray<T>(length), values, request);

    /// <summary>Makes a <see cref="Scratch"/> array at least so long. New entries are zero.</summary>
    public static void GrowScratch<T>(ref T[] array, int length, ScanRequest? request)
        where T : unmanaged
    {
        if (array.Length < length)
        {
            T[] larger = Fill(Scratch.Rent<T>(length), array, request);
            Scratch.Return(ref array);
            array = larger;
        }
    }

    /// <summary>A <see cref="Scratch"/> array of at least so many zeros.</summary>
    public static T[] Zeros<T>(int length, ScanRequest? request)
        where T : unmanaged => Fill(Scratch.Rent<T>(length), [], request);

    /// <summary>An array of the same length, which starts with the values at these indexes.</summary>
    public static T[] Pick<T>(T[] values, ReadOnlySpan<int> indexes, ScanRequest? request)
    {
        // A few values go back where they were, since a short top is cut down again and again.
        if (indexes.Length <= Step)
        {
            ColumnType<T>.Keep(values, indexes);
            return values;
        }

        T[] picked = GC.AllocateUninitializedArray<T>(values.Length);
        for (int i = 0; i < indexes.Length; i++)
        {
            Check(i, request);
            picked[i] = values[indexes[i]];
        }

        return picked;
    }
}
