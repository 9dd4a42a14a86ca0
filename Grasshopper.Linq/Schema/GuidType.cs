using Grasshopper.Linq.Format;

namespace Grasshopper.Linq.Schema;

/// <summary>GUIDs are too wide for a number, so they always go into a dictionary.</summary>
internal sealed class GuidType() : ColumnType<Guid>("Guid")
{
    public override void Write(ByteWriter writer, Guid value) => _ = value.TryWriteBytes(writer.Reserve(Size));

    public override Guid Read(ByteReader reader) => new(reader.ReadBytes(Size));
}
