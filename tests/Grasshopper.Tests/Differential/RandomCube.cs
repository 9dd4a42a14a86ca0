using Grasshopper.Linq.Format;

namespace Grasshopper.Tests.Differential;

/// <summary>Random ways to store the same rows.</summary>
internal static class RandomCube
{
    public static CubeOptions Options<T>(Random random) => new()
    {
        MaxDegreeOfParallelism = random.Pick(1, 2, 3),
        Layout = RandomLayout.Choose(typeof(T), random),
        Tuning = new Tuning
        {
            BlockRows = random.Pick(2, 3, 8, 8, 17, 70, Tuning.MaxBlockRows),
            DictionaryValues = random.Pick(1, 4, 1 << 16),
            TailRows = random.Pick(1, 8, 8, 50),
            SegmentRows = random.Pick(64, 1 << 24, 1 << 24),
            ParallelRows = random.Pick(4, 1 << 19, 1 << 19),
            VectorBits = random.Pick<int?>(null, 512, 256, 128, 0),
            MergesInBackground = false,
        },
    };

    public static IEnumerable<T[]> Batches<T>(T[] rows, Random random)
        where T : INumbered => rows.OrderBy(row => row.Id).Chunk(1 + random.Next(rows.Length / 4, rows.Length + 1));
}
