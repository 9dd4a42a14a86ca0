using FASTER.core;
using Grasshopper.Storage.Faster.Files;

namespace Grasshopper.Storage.Faster.Logs;

/// <summary>
/// A FASTER device that does its I/O on the calling thread, for one caller at a time. It always tells FASTER that all went
/// well, since FASTER answers a failure by hanging or by returning nothing. The caller checks <see cref="Failure"/>.
/// </summary>
internal sealed unsafe class InlineDevice() : StorageDeviceBase("cube", sectorSize: 512, Devices.CAPACITY_UNSPECIFIED)
{
    private long _written;

    public IFile? File { get; set; }

    /// <summary>The first thing that went wrong. The device does nothing more until it is cleared.</summary>
    public Exception? Failure { get; set; }

    /// <summary>The position past the last entry. FASTER pads its writes beyond it.</summary>
    public long End { get; set; }

    public override void WriteAsync(IntPtr sourceAddress, int segmentId, ulong destinationAddress, uint numBytesToWrite, DeviceIOCompletionCallback callback, object context)
    {
        // FASTER also repeats the sector that it flushed last. Those bytes may be acknowledged, so they are left alone.
        long start = (long)destinationAddress;
        long from = Math.Max(start, _written), until = Math.Min(start + numBytesToWrite, End);
        if (Failure is null && from < until)
        {
            try
            {
                File!.Write(from, new ReadOnlySpan<byte>((byte*)sourceAddress + (from - start), (int)(until - from)));
                _written = until;
            }
            catch (Exception e)
            {
                Failure = e;
            }
        }

        callback(0, numBytesToWrite, context);
    }

    public override void ReadAsync(int segmentId, ulong sourceAddress, IntPtr destinationAddress, uint readLength, DeviceIOCompletionCallback callback, object context)
    {
        var buffer = new Span<byte>((byte*)destinationAddress, (int)readLength);
        int count = 0;
        try
        {
            count = Failure is null ? File!.Read((long)sourceAddress, buffer) : 0;
        }
        catch (Exception e)
        {
            Failure = e;
        }

        // Zeros read as an empty entry, which is no chunk.
        buffer[count..].Clear();
        callback(0, readLength, context);
    }

    public override void RemoveSegmentAsync(int segment, AsyncCallback callback, IAsyncResult result) =>
        throw new NotSupportedException("A log is deleted whole, and never truncated.");

    /// <summary>The file belongs to the caller.</summary>
    public override void Dispose()
    {
    }
}
