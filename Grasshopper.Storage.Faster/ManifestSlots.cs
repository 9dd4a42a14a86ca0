using System.Buffers.Binary;
using Grasshopper.Linq;
using Grasshopper.Storage.Faster.Files;

namespace Grasshopper.Storage.Faster;

/// <summary>
/// Two files that hold the same manifest. One is overwritten only while the other is whole and durable, so a crash leaves the
/// old manifest or the new. Once a write returns both have it, so damage to either cannot bring an older one back.
/// </summary>
internal sealed class ManifestSlots(CubeDirectory directory)
{
    /// <summary>A checksum of the rest, the manifest's length, and a sequence number that is 0 for a cube that never had one.</summary>
    public const int HeaderLength = 16;

    private byte[] _current = Frame(0, []);
    private long _sequence;

    // The slot to overwrite first: the one that a crash or a failure may have left behind the other.
    private int _weaker;

    public ReadOnlyMemory<byte>? Manifest => SequenceOf(_current) == 0 ? default(ReadOnlyMemory<byte>?) : _current.AsMemory(HeaderLength);

    /// <summary>The file that holds the current manifest, for messages.</summary>
    public string Name => PathOf(1 - _weaker);

    /// <summary>Records that the cube has no manifest yet, so that missing slots always mean damage.</summary>
    public void Create()
    {
        Store(0, _current);
        Store(1, _current);
    }

    /// <summary>Finds the newest whole manifest, and brings the other slot up to it.</summary>
    public void Recover()
    {
        byte[]?[] slots = [Load(0), Load(1)];
        int newest = SequenceOf(slots[1]) > SequenceOf(slots[0]) ? 1 : 0;
        _current = slots[newest] ?? throw new CubeCorruptException(PathOf(0), $"neither it nor '{CubeDirectory.SlotName(1)}' holds a whole manifest");
        _sequence = SequenceOf(_current);
        _weaker = 1 - newest;

        // A killed process may have written this without syncing it, and the caller is about to rely on it.
        using (IFile file = directory.Files.Open(PathOf(newest), FileMode.Open))
        {
            file.Sync();
        }

        directory.Sync();
        if (SequenceOf(slots[_weaker]) != _sequence)
        {
            try
            {
                Store(_weaker, _current);
                _weaker = newest;
            }
            catch (IOException)
            {
                // A full disk must not keep readers out. The next write starts with this slot.
            }
        }
    }

    public void Write(ReadOnlySpan<byte> manifest)
    {
        byte[] frame = Frame(++_sequence, manifest);
        Store(_weaker, frame);
        _current = frame;
        _weaker = 1 - _weaker;
        Store(_weaker, frame);
    }

    private static long SequenceOf(byte[]? frame) => frame is null ? -1 : BinaryPrimitives.ReadInt64LittleEndian(frame.AsSpan(8));

    private static byte[] Frame(long sequence, ReadOnlySpan<byte> manifest)
    {
        byte[] frame = new byte[HeaderLength + manifest.Length];
        BinaryPrimitives.WriteInt32LittleEndian(frame.AsSpan(4), manifest.Length);
        BinaryPrimitives.WriteInt64LittleEndian(frame.AsSpan(8), sequence);
        manifest.CopyTo(frame.AsSpan(HeaderLength));
        BinaryPrimitives.WriteUInt32LittleEndian(frame, Crc32C.Of(frame.AsSpan(4)));
        return frame;
    }

    private string PathOf(int slot) => directory.PathOf(CubeDirectory.SlotName(slot));

    private void Store(int slot, byte[] frame)
    {
        using IFile file = directory.Files.Open(PathOf(slot), FileMode.OpenOrCreate);

        // This makes the slot's own name durable, and those of the logs that the manifest is about to count on.
        directory.Sync();
        try
        {
            file.Write(0, frame);
            if (file.Length > frame.Length)
            {
                file.Truncate(frame.Length);
            }

            file.Sync();
        }
        catch (IOException)
        {
            // After a failed sync the system may go on showing bytes that it will never write. Recovery must not trust them.
            file.Truncate(0);
            throw;
        }
    }

    /// <summary>Returns the content of a slot, or null if it is missing or not whole.</summary>
    private byte[]? Load(int slot)
    {
        try
        {
            using IFile file = directory.Files.OpenRead(PathOf(slot));
            Span<byte> header = stackalloc byte[HeaderLength];
            if (file.Read(0, header) < HeaderLength)
            {
                return null;
            }

            long length = HeaderLength + (long)BinaryPrimitives.ReadUInt32LittleEndian(header[4..]);
            if (length > Math.Min(file.Length, Array.MaxLength))
            {
                return null;
            }

            byte[] frame = new byte[length];
            file.Read(0, frame);
            return BinaryPrimitives.ReadUInt32LittleEndian(frame) == Crc32C.Of(frame.AsSpan(4)) && SequenceOf(frame) >= 0 ? frame : null;
        }
        catch (FileNotFoundException)
        {
            return null;
        }
    }
}
