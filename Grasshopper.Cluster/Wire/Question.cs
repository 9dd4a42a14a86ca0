using Grasshopper.Linq;
using Grasshopper.Linq.Format;
using Grasshopper.Linq.Keys;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Cluster.Wire;

/// <summary>How much a region says of its scan, beside the answer.</summary>
internal enum Detail
{
    None = 0,
    Counts = 1,
    Trace = 2,
}

/// <summary>What a query asks of one region.</summary>
/// <param name="Filters">The conditions, in LINQ's order.</param>
/// <param name="Columns">What to send of each row, if rows are sent.</param>
/// <param name="Summary">What to send in place of the rows, if the region can settle the filters.</param>
internal sealed record Question(Filter[] Filters, Column[] Columns, Summary? Summary)
{
    public ScanStrategy Strategy { get; init; }

    public int? Threshold { get; init; }

    public Detail Detail { get; init; }

    public static Question Read(ByteReader reader, Column[] schema)
    {
        Question question = new(reader.ReadList(() => FilterFormat.Read(reader, schema)), reader.ReadColumns(schema), reader.ReadFlag() ? Summary.Read(reader, schema) : null)
        {
            Strategy = (ScanStrategy)reader.ReadInt(int.MaxValue),
            Threshold = reader.ReadFlag() ? reader.ReadInt(KeyBits.Width) : null,
            Detail = (Detail)reader.ReadInt((int)Detail.Trace),
        };
        reader.Require(Enum.IsDefined(question.Strategy), "there is no such strategy");
        reader.RequireEnd();
        return question;
    }

    /// <inheritdoc cref="FilterFormat.Write" path="/param"/>
    public void Write(ByteWriter writer, Func<RowFunction<bool>, ValueMap?> evaluate)
    {
        writer.WriteList(Filters, filter => FilterFormat.Write(writer, filter, evaluate));
        writer.WriteColumns(Columns);
        writer.WriteOptional(Summary, summary => summary.Write(writer));
        writer.WriteCount((int)Strategy);
        writer.WriteFlag(Threshold is not null);
        if (Threshold is { } threshold)
        {
            writer.WriteCount(threshold);
        }

        writer.WriteCount((int)Detail);
    }
}
