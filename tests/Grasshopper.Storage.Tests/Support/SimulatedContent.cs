using System.Runtime.InteropServices;

namespace Grasshopper.Storage.Tests.Support;

/// <summary>One file of a <see cref="SimulatedDisk"/>: the bytes that a reader sees, and those that would survive a power cut.</summary>
internal sealed class SimulatedContent(byte[] initial)
{
    private const int Sector = 64;

    // A change without bytes is a truncation.
    private readonly List<(int Position, byte[] Bytes)> _unsynced = [];
    private List<byte> _durable = [.. initial];

    public List<byte> Visible { get; } = [.. initial];

    public void Change(int position, byte[] bytes)
    {
        Apply(Visible, position, bytes);
        _unsynced.Add((position, bytes));
    }

    public void Sync()
    {
        _unsynced.ForEach(change => Apply(_durable, change.Position, change.Bytes));
        _unsynced.Clear();
    }

    /// <summary>Does what Linux does after a failed sync: the changes stay visible, and no later sync writes them.</summary>
    public void ForgetUnsynced() => _unsynced.Clear();

    public SimulatedContent Copy()
    {
        var copy = new SimulatedContent([.. Visible]) { _durable = [.. _durable] };
        copy._unsynced.AddRange(_unsynced);
        return copy;
    }

    /// <summary>Without <paramref name="tears"/> all that is unsynced is lost. With it, each sector is lost, kept or garbled.</summary>
    public SimulatedContent AfterPowerCut(Random tears)
    {
        List<byte> bytes = [.. _durable];
        int damage = tears?.Next(4) ?? 0;
        foreach ((int position, byte[] change) in tears is null ? [] : _unsynced)
        {
            if (change is null && tears.Next(2) == 0)
            {
                Apply(bytes, position, null);
            }

            for (int offset = 0; offset < change?.Length; offset += Sector)
            {
                byte[] sector = change[offset..Math.Min(change.Length, offset + Sector)];
                bool isDamaged = tears.Next(9) < damage * damage;
                if (isDamaged)
                {
                    tears.NextBytes(sector);
                }

                if (!isDamaged || tears.Next(2) == 0)
                {
                    Apply(bytes, position + offset, sector);
                }
            }
        }

        return new SimulatedContent([.. bytes]);
    }

    private static void Apply(List<byte> target, int position, byte[] bytes)
    {
        int end = position + (bytes?.Length ?? 0);
        if (end > target.Count)
        {
            target.AddRange(new byte[end - target.Count]);
        }

        if (bytes is null)
        {
            target.RemoveRange(end, target.Count - end);
        }
        else
        {
            bytes.CopyTo(CollectionsMarshal.AsSpan(target)[position..]);
        }
    }
}
