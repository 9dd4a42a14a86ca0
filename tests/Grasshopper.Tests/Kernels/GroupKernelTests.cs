using Grasshopper.Linq.Scanning.Kernels;

namespace Grasshopper.Tests.Kernels;

[Category("Kernel")]
public sealed class GroupKernelTests
{
    [Test]
    public void Find_gives_each_key_its_group_and_reports_one_that_has_none([Values(1, 4, 7, 67)] int length)
    {
        int[] table = [3, 0, 1, 2], groups = new int[length];
        uint[] keys = [.. Enumerable.Range(0, length).Select(i => i % 2 == 0 ? 0u : 3)];

        Assert.That(GroupKernel.Find(table, keys, groups));
        Assert.That(groups, Is.EqualTo(keys.Select(key => table[key] - 1)));

        keys[^1] = 1;
        Assert.That(GroupKernel.Find(table, keys, groups), Is.False);
        Assert.That(groups[^1], Is.EqualTo(-1));
    }

    [Test]
    public void An_index_outside_its_table_is_refused([Values(0, 66)] int place)
    {
        (uint[] keys, int[] groups, ulong[] sums) = (new uint[67], new int[67], new ulong[4]);
        keys[place] = 4;
        Assert.Throws<ArgumentOutOfRangeException>(() => GroupKernel.Find(new int[4], keys, groups));
        foreach (int group in (int[])[3, -2])
        {
            groups[place] = group;
            Assert.Throws<ArgumentOutOfRangeException>(() => GroupKernel.Add<uint>([sums, sums, sums, sums], 1, keys, groups));
        }
    }
}
