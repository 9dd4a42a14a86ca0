using System.Buffers.Binary;
using System.Reflection;
using System.Runtime.InteropServices;
using Grasshopper.Linq.Ordered;
using LightningDB;

namespace OwnStore;

/// <summary>A B+-tree in a file. LMDB compares keys as bytes, so they are written with the senior byte first.</summary>
internal sealed class LmdbStore : IDisposable
{
    public const string Missing =
        "LMDB is left out: its native library does not load. On Linux, the one in LightningDB needs glibc 2.38; with an older glibc, install the system's (apt install liblmdb0).";

    private const int KeyBytes = 16;

    private readonly LightningEnvironment _environment;
    private readonly LightningDatabase _database;

    /// <param name="directory">Where the file goes.</param>
    /// <param name="entries">In rising order of key, with no key twice.</param>
    public LmdbStore(string directory, IReadOnlyCollection<(UInt128 Key, int Value)> entries)
    {
        _environment = new LightningEnvironment(directory) { MapSize = ((entries.Count / 16_384) + 4L) << 20 };
        _environment.Open();
        using LightningTransaction transaction = _environment.BeginTransaction();
        _database = transaction.OpenDatabase();
        Span<byte> key = stackalloc byte[KeyBytes], value = stackalloc byte[sizeof(int)];
        foreach ((UInt128 Key, int Value) entry in entries)
        {
            BinaryPrimitives.WriteUInt128BigEndian(key, entry.Key);
            BinaryPrimitives.WriteInt32LittleEndian(value, entry.Value);
            transaction.Put(_database, key, value, PutOptions.AppendData).ThrowOnError();
        }

        transaction.Commit().ThrowOnError();
    }

    /// <summary>Must be asked before the first store is made.</summary>
    public static bool IsAvailable { get; } = LoadLibrary();

    public IKeyCursor<int> OpenCursor() => new Cursor(_environment.BeginTransaction(TransactionBeginFlags.ReadOnly), _database);

    public void Dispose()
    {
        _database.Dispose();
        _environment.Dispose();
    }

    // The package's own library if it loads, and otherwise the system's.
    private static bool LoadLibrary()
    {
        Assembly binding = typeof(LightningEnvironment).Assembly;
        if (!NativeLibrary.TryLoad("lmdb", binding, null, out nint library) && !NativeLibrary.TryLoad("liblmdb.so.0", out library))
        {
            return false;
        }

        NativeLibrary.SetDllImportResolver(binding, (name, _, _) => name == "lmdb" ? library : 0);
        return true;
    }

    private sealed class Cursor(LightningTransaction transaction, LightningDatabase database) : IKeyCursor<int>
    {
        private readonly LightningCursor _cursor = transaction.CreateCursor(database);
        private MDBValue _value;

        public UInt128 Key { get; private set; }

        public bool Seek(UInt128 key)
        {
            Span<byte> bytes = stackalloc byte[KeyBytes];
            BinaryPrimitives.WriteUInt128BigEndian(bytes, key);
            return Found(_cursor.SetRange(bytes)) && Arrive(_cursor.GetCurrent());
        }

        public bool Scan() => Arrive(_cursor.Next());

        public int Get() => BinaryPrimitives.ReadInt32LittleEndian(_value.AsSpan());

        public void Dispose()
        {
            _cursor.Dispose();
            transaction.Dispose();
        }

        private static bool Found(MDBResultCode code) => code != MDBResultCode.NotFound && code.ThrowOnError() == MDBResultCode.Success;

        private bool Arrive((MDBResultCode Code, MDBValue Key, MDBValue Value) entry)
        {
            if (!Found(entry.Code))
            {
                return false;
            }

            (Key, _value) = (BinaryPrimitives.ReadUInt128BigEndian(entry.Key.AsSpan()), entry.Value);
            return true;
        }
    }
}
