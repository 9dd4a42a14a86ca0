using System.Diagnostics;
using Grasshopper.Cluster.Maps;
using Grasshopper.Linq.Format;
using Grasshopper.Linq.Querying.Expressions;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;
using Grasshopper.Storage.Faster.Files;

namespace Grasshopper.Cluster.Wire;

/// <summary>A filter on the wire. A function of the caller's goes as a <see cref="ValueMap"/> to 0 and 1, or not at all.</summary>
internal static class FilterFormat
{
    private enum Kind
    {
        Unknown = 0,
        And = 1,
        Or = 2,
        IsNull = 3,
        Range = 4,
        Members = 5,
        Map = 6,
    }

    /// <param name="writer">The message.</param>
    /// <param name="filter">The filter.</param>
    /// <param name="evaluate">Runs a function on the region's values, or gives null if those are too many.</param>
    public static void Write(ByteWriter writer, Filter filter, Func<RowFunction<bool>, ValueMap?> evaluate)
    {
        ValueMap? map = filter is Filter.Term { Test: ValueTest.Function function } ? evaluate(function.Predicate) : null;
        Kind kind = filter switch
        {
            Filter.And => Kind.And,
            Filter.Or => Kind.Or,
            Filter.Term { Test: ValueTest.IsNull } => Kind.IsNull,
            Filter.Term { Test: ValueTest.Range } => Kind.Range,
            Filter.Term { Test: ValueTest.Members } => Kind.Members,
            _ => map is null ? Kind.Unknown : Kind.Map,
        };
        writer.WriteCount((int)kind);
        if (((filter as Filter.And)?.Parts ?? (filter as Filter.Or)?.Parts) is { } parts)
        {
            writer.WriteList(parts, part => Write(writer, part, evaluate));
        }
        else if (kind != Kind.Unknown)
        {
            WriteTerm(writer, (Filter.Term)filter, map);
        }
    }

    public static Filter Read(ByteReader reader, Column[] schema, int depth = 0)
    {
        reader.Require(depth <= TreePreparer.MaxDepth, "a filter is nested too deeply");
        return (Kind)reader.ReadInt((int)Kind.Map) switch
        {
            Kind.Unknown => Filter.Unknown,
            Kind.And => new Filter.And(reader.ReadList(() => Read(reader, schema, depth + 1))),
            Kind.Or => new Filter.Or(reader.ReadList(() => Read(reader, schema, depth + 1))),
            var kind => ReadTerm(reader, kind, reader.ReadColumn(schema)),
        };
    }

    /// <summary>The same in any process for the same predicate and values. It cannot tell one function from another.</summary>
    public static uint Checksum(Filter filter)
    {
        ByteWriter writer = new();
        Write(writer, Sorted(filter), _ => null);
        return Crc32C.Of(writer.Written);
    }

    // A set may list its members in another order each time that it is built.
    private static Filter Sorted(Filter filter)
    {
        switch (filter)
        {
            case Filter.And and:
                return new Filter.And(Array.ConvertAll(and.Parts, Sorted));
            case Filter.Or or:
                return new Filter.Or(Array.ConvertAll(or.Parts, Sorted));
            case Filter.Term { Test: ValueTest.Members members } term:
                var values = (Array)members.Values.Clone();
                Array.Sort(values, Comparer<object?>.Create(BoxedValues.Of(term.Column).Compare));
                return term with { Test = new ValueTest.Members(values) };
            default:
                return filter;
        }
    }

    private static void WriteTerm(ByteWriter writer, Filter.Term term, ValueMap? map)
    {
        writer.WriteColumn(term.Column);
        writer.WriteFlag(term.IsNegated);
        writer.WriteFlag(term.ThrowsOnNull);
        map?.Write(writer);
        if (term.Test is ValueTest.Members members)
        {
            writer.WriteValues(term.Column, members.Values);
        }
        else if (term.Test is ValueTest.Range range)
        {
            WriteEnd(range.Low, range.IncludesLow);
            WriteEnd(range.High, range.IncludesHigh);
        }

        void WriteEnd(object? end, bool isIncluded)
        {
            writer.WriteOptional(end, value => BoxedValues.Of(term.Column).Write(writer, value));
            writer.WriteFlag(isIncluded);
        }
    }

    private static Filter.Term ReadTerm(ByteReader reader, Kind kind, Column column)
    {
        (bool isNegated, bool throwsOnNull) = (reader.ReadFlag(), reader.ReadFlag());
        ValueTest test = kind switch
        {
            Kind.IsNull => new ValueTest.IsNull(),
            Kind.Range => new ValueTest.Range(ReadEnd(), reader.ReadFlag(), ReadEnd(), reader.ReadFlag()),
            Kind.Members => new ValueTest.Members(reader.ReadValues(column)),
            Kind.Map => new ValueTest.Function(ValueMap.Read(reader, column).AsFunction(number => number != 0)),
            _ => throw new UnreachableException(),
        };
        return new(column, test, isNegated, throwsOnNull);

        object? ReadEnd() => reader.ReadFlag() ? BoxedValues.Of(column).Read(reader) : null;
    }
}
