using Grasshopper.Linq.Aggregation;
using Grasshopper.Linq.Format;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Cluster.Wire;

/// <summary>Rows fall into one group if they have equal values or, with a map, values that it sends to the index of one of them.</summary>
internal sealed record KeyPart(Column Column, ValueMap? Map);

internal sealed record OrderPart(Column Column, bool IsDescending, bool NullsLast);

/// <summary>What a sink computes, as data.</summary>
internal abstract record Summary
{
    public static Summary Read(ByteReader reader, Column[] schema) => reader.ReadInt(2) switch
    {
        0 => new Total(ReadAggregate(reader, schema)),
        1 => new Groups(reader.ReadList(() => ReadKeyPart(reader, reader.ReadColumn(schema))), reader.ReadList(() => ReadAggregate(reader, schema))),
        _ => ReadTop(reader, schema),
    };

    public abstract void Write(ByteWriter writer);

    private static KeyPart ReadKeyPart(ByteReader reader, Column column)
    {
        ValueMap? map = reader.ReadFlag() ? ValueMap.Read(reader, column) : null;
        reader.Require(map?.Numbers.Contains(map.Numbers.Length) != true, "a map names a value that it has not");
        return new(column, map);
    }

    private static Top ReadTop(ByteReader reader, Column[] schema)
    {
        Top top = new(reader.ReadList(() => new OrderPart(reader.ReadColumn(schema), reader.ReadFlag(), reader.ReadFlag())), reader.ReadInt(Top.MaxLimit));
        reader.Require(top is { Order.Length: > 0, Limit: > 0 } && top.Order.All(part => part.Column.Type.SortsLikeLinq), "an order is not valid");
        return top;
    }

    private static AggregateDescription ReadAggregate(ByteReader reader, Column[] schema) =>
        (AggregateKind)reader.ReadInt((int)AggregateKind.Max) is var kind && kind == AggregateKind.Count ? new(kind, null) : new(kind, reader.ReadColumn(schema));

    private static void Write(ByteWriter writer, AggregateDescription aggregate)
    {
        writer.WriteCount((int)aggregate.Kind);
        if (aggregate.Column is { } column)
        {
            writer.WriteColumn(column);
        }
    }

    /// <summary>Answered with one partial state.</summary>
    public sealed record Total(AggregateDescription Aggregate) : Summary
    {
        public override void Write(ByteWriter writer)
        {
            writer.WriteCount(0);
            Write(writer, Aggregate);
        }
    }

    /// <summary>Answered with the key's columns of one row for each group, and the groups' partial states.</summary>
    public sealed record Groups(KeyPart[] Key, AggregateDescription[] Aggregates) : Summary
    {
        public override void Write(ByteWriter writer)
        {
            writer.WriteCount(1);
            writer.WriteList(Key, part =>
            {
                writer.WriteColumn(part.Column);
                writer.WriteOptional(part.Map, map => map.Write(writer));
            });
            writer.WriteList(Aggregates, aggregate => Write(writer, aggregate));
        }
    }

    /// <summary>Answered with the first rows of an order.</summary>
    public sealed record Top(OrderPart[] Order, int Limit) : Summary
    {
        /// <summary>Beyond this, a region would hold more in memory than it saves the network.</summary>
        public const int MaxLimit = 1 << 20;

        public override void Write(ByteWriter writer)
        {
            writer.WriteCount(2);
            writer.WriteList(Order, part =>
            {
                writer.WriteColumn(part.Column);
                writer.WriteFlag(part.IsDescending);
                writer.WriteFlag(part.NullsLast);
            });
            writer.WriteCount(Limit);
        }
    }
}
