using Grasshopper.Linq.Format;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Linq.Layouts;

/// <param name="Layout">What Optimize chose.</param>
/// <param name="Overruled">What the options named at the time, if anything.</param>
internal sealed record LearnedLayout(CubeLayout Layout, CubeLayout? Overruled);

/// <summary>The end of a manifest: what the cube has learned from its queries. A cube that has learned nothing writes nothing.</summary>
internal sealed record LayoutNotes(LearnedLayout? Learned, long Served, FilterShape[] Shapes)
{
    public static readonly LayoutNotes None = new(null, 0, []);

    // A share is stored as its logarithm, in this many steps to a halving.
    private const double ShareSteps = 8;
    private const int MaxSteps = 64 * (int)ShareSteps;

    /// <summary>Leaves out the terms on what is no longer a dimension.</summary>
    public static LayoutNotes Read(ByteReader reader, Column[] schema)
    {
        if (reader.Remaining == 0)
        {
            return None;
        }

        LearnedLayout? learned = reader.ReadFlag() ? new(CubeLayout.Read(reader), reader.ReadFlag() ? CubeLayout.Read(reader) : null) : null;
        long served = reader.ReadLong(long.MaxValue / 2);
        var columns = new Column?[reader.ReadCount()];
        for (int i = 0; i < columns.Length; i++)
        {
            string name = reader.ReadString();
            columns[i] = Array.Find(schema, column => column.IsDimension && column.Name == name);
        }

        var shapes = new FilterShape[reader.ReadInt((int)Math.Min(served, FilterSummary.Capacity))];
        for (int i = 0; i < shapes.Length; i++)
        {
            bool isTotal = reader.ReadFlag();
            List<TermShape> terms = [];
            for (int left = reader.ReadInt(FilterShape.MaxTerms); left > 0; left--)
            {
                (Column? column, int steps, int runs) = (columns[reader.ReadInt(columns.Length - 1)], reader.ReadInt(MaxSteps), reader.ReadInt(TermShape.MaxRuns));
                if (column is not null)
                {
                    terms.Add(new(column, 1, Math.Pow(2, -steps / ShareSteps), runs));
                }
            }

            shapes[i] = new([.. terms], isTotal);
        }

        return new(learned, served, shapes);
    }

    public void Write(ByteWriter writer)
    {
        if (Learned is null && Served == 0)
        {
            return;
        }

        writer.WriteFlag(Learned is not null);
        if (Learned is not null)
        {
            Learned.Layout.Write(writer);
            writer.WriteFlag(Learned.Overruled is not null);
            Learned.Overruled?.Write(writer);
        }

        // Queries go on while the notes are taken, so the count may lag behind the shapes.
        writer.WriteCount(Math.Max(Served, Shapes.Length));
        List<string> names = [.. Shapes.SelectMany(shape => shape.Terms).Select(term => term.Column.Name).Distinct()];
        writer.WriteCount(names.Count);
        names.ForEach(writer.WriteString);
        writer.WriteCount(Shapes.Length);
        foreach (FilterShape shape in Shapes)
        {
            writer.WriteFlag(shape.IsTotal);
            writer.WriteCount(shape.Terms.Length);
            foreach (TermShape term in shape.Terms)
            {
                writer.WriteCount(names.IndexOf(term.Column.Name));
                writer.WriteCount((long)Math.Clamp(Math.Round(-Math.Log2(term.Share) * ShareSteps), 0, MaxSteps));
                writer.WriteCount(term.Runs);
            }
        }
    }
}
