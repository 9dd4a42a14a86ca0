using Grasshopper.Linq.Format;

namespace Grasshopper.Linq.Segments;

/// <summary>The decoded content of one record of a segment. Immutable.</summary>
internal interface IPartContent
{
    /// <summary>The memory that it holds.</summary>
    long Bytes { get; }

    void Write(ByteWriter writer);
}

/// <summary>A record of a segment, as the page cache sees it.</summary>
internal abstract class Part(SegmentFile? file, RecordAddress address)
{
    /// <summary>Null for a part that lives only in memory, and so is never evicted.</summary>
    public SegmentFile? File { get; } = file;

    public RecordAddress Address { get; } = address;

    /// <summary>Whether it was used since the cache's clock last passed.</summary>
    public bool WasUsed { get; set; }

    public abstract void Evict();
}

/// <summary>
/// A record that is loaded on first use. A hit takes no lock. Eviction only drops the reference, so a scan that still holds
/// the content is safe.
/// </summary>
internal sealed class Part<T> : Part
    where T : class, IPartContent
{
    private readonly Func<ByteReader, T>? _read;
    private T? _content;

    public Part(T content)
        : base(null, default) => _content = content;

    public Part(SegmentFile file, RecordAddress address, Func<ByteReader, T> read)
        : base(file, address) => _read = read;

    /// <summary>The content, if it is in memory.</summary>
    public T? Loaded => _content;

    public T Content
    {
        get
        {
            if (!WasUsed)
            {
                WasUsed = true;
            }

            return _content ?? Load();
        }
    }

    /// <summary>Writes the content to the file, or keeps it in memory if there is none.</summary>
    public static Part<T> Store(SegmentFile? file, T content, Func<ByteReader, T> read)
    {
        file?.Cache.Garbage.Dropped(content.Bytes);
        return file is null ? new(content) : new(file, file.Append(content.Write), read);
    }

    public override void Evict() => _content = null;

    private T Load()
    {
        ByteReader reader = File!.Read(Address);
        T content = _read!(reader);
        reader.RequireEnd();
        if (Interlocked.CompareExchange(ref _content, content, null) is { } rival)
        {
            return rival;
        }

        File.Cache.Admit(this, content.Bytes);
        return content;
    }
}
