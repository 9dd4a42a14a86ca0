using System.Text;
using Grasshopper.Linq;
using Grasshopper.Linq.Format;
using Grasshopper.Linq.Schema;
using Grasshopper.Storage.Faster.Files;

namespace Grasshopper.Cluster.Wire;

/// <summary>
/// The frame of the messages about one cube. A request starts with a version, a checksum of the caller's columns and a verb. A
/// reply starts with a status, so that no exception's type crosses the wire.
/// </summary>
internal sealed class Envelope(string cube, Column[] columns)
{
    private const int Version = 1;

    // Orleans drops the whole connection over a message above its limit, which is 100 MiB by default.
    private const int MaxRequestBytes = 96 << 20;

    private readonly uint _fingerprint = Crc32C.Of(Encoding.UTF8.GetBytes(Describe(columns)));

    private enum Status
    {
        Done = 0,
        Moved = 1,
        Inexact = 2,
        Unavailable = 3,
        Failed = 4,
        Corrupt = 5,
        Mismatched = 6,
    }

    public static byte[] Reply(Action<ByteWriter>? body = null) => Bytes(Status.Done, body);

    public static byte[] Refusal(Exception error) => Bytes(
        error switch
        {
            MovedException => Status.Moved,
            InexactException => Status.Inexact,
            UnavailableException => Status.Unavailable,
            CubeCorruptException => Status.Corrupt,
            CubeSchemaException => Status.Mismatched,
            _ => Status.Failed,
        },
        writer => writer.WriteString(error.Message));

    /// <summary>The body of a reply. A refusal is thrown.</summary>
    public static ByteReader OpenReply(byte[] reply)
    {
        ByteReader reader = Reader(reply);
        var status = (Status)reader.ReadInt(int.MaxValue);
        return status == Status.Done ? reader : throw (status switch
        {
            Status.Moved => new MovedException(),
            Status.Inexact => new InexactException(),
            Status.Unavailable => new UnavailableException(reader.ReadString()),
            Status.Corrupt => new CubeCorruptException(reader.ReadString()),
            Status.Mismatched => new CubeSchemaException(reader.ReadString()),
            _ => new CubeException(reader.ReadString()),
        });
    }

    public byte[] Request(Verb verb, Action<ByteWriter>? body = null)
    {
        ByteWriter writer = new();
        writer.WriteCount(Version);
        writer.WriteCount(_fingerprint);
        writer.WriteCount((int)verb);
        body?.Invoke(writer);
        return writer.Written.Length <= MaxRequestBytes ? writer.Written.ToArray() : throw new CubeException(
            $"The filter's values take {writer.Written.Length >> 20} MiB, and a message to a region holds at most {MaxRequestBytes >> 20}. Use fewer values at a time.");
    }

    public (Verb Verb, ByteReader Body) OpenRequest(byte[] request)
    {
        ByteReader reader = Reader(request);
        if (reader.ReadLong() is not Version and long version)
        {
            throw new CubeException($"The caller speaks version {version} of the cluster's protocol, and this silo version {Version}. Upgrade the silos first.");
        }

        return reader.ReadLong() == _fingerprint ? ((Verb)reader.ReadInt(int.MaxValue), reader) : throw new CubeSchemaException(
            $"The caller's row type differs from that of the cube '{cube}' on this silo. It must store these members, in this order: {Describe(columns)}.");
    }

    private static ByteReader Reader(byte[] message) => new(message, fault => new CubeException($"A message between a client and a silo is not valid: {fault}."));

    private static string Describe(Column[] columns) => string.Join(", ", columns.Select(column => $"{column.Name} ({column.Type.Name})"));

    private static byte[] Bytes(Status status, Action<ByteWriter>? body)
    {
        ByteWriter writer = new();
        writer.WriteCount((int)status);
        body?.Invoke(writer);
        return writer.Written.ToArray();
    }
}
