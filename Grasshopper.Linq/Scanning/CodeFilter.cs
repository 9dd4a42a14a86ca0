using Grasshopper.Linq.Segments;

namespace Grasshopper.Linq.Scanning;

/// <summary>A filter on the codes of one segment, with the terms on each column merged.</summary>
internal abstract class CodeFilter
{
    public static readonly CodeFilter All = new And([]);
    public static readonly CodeFilter None = new Or([]);

    /// <summary>A rough share of the rows that pass, which orders the parts of a conjunction.</summary>
    public abstract double Share { get; }

    public static CodeFilter Of(int index, SegmentColumn column, CodeSet codes) =>
        codes.IsEmpty ? None : codes.Ranges[0] == new CodeRange(0, column.Book.MaxCode) ? All : new Leaf(index, column, codes);

    public static CodeFilter Every(List<CodeFilter> filters)
    {
        List<CodeFilter> parts = [];
        foreach (CodeFilter filter in filters)
        {
            foreach (CodeFilter part in filter is And and ? and.Parts : [filter])
            {
                int twin = part is Leaf leaf ? parts.FindIndex(other => (other as Leaf)?.Index == leaf.Index) : -1;
                CodeFilter merged = twin < 0 ? part : ((Leaf)part).Intersect((Leaf)parts[twin]);
                if (merged == None)
                {
                    return None;
                }

                if (twin >= 0)
                {
                    parts.RemoveAt(twin);
                }

                parts.Add(merged);
            }
        }

        parts.Sort(static (left, right) => left.Share.CompareTo(right.Share));
        return parts.Count switch { 0 => All, 1 => parts[0], _ => new And([.. parts]) };
    }

    public static CodeFilter Any(List<CodeFilter> filters)
    {
        CodeFilter[] flat = [.. filters.SelectMany(filter => filter is Or or ? or.Parts : [filter])];
        CodeFilter[] parts =
        [
            .. flat.OfType<Leaf>().GroupBy(leaf => leaf.Index, (index, twins) =>
                Of(index, twins.First().Column, CodeSet.Of([.. twins.SelectMany(leaf => leaf.Codes.Ranges)]))),
            .. flat.Where(part => part is not Leaf),
        ];
        return parts.Contains(All) ? All : parts.Length switch { 0 => None, 1 => parts[0], _ => new Or(parts) };
    }

    public sealed class Leaf(int index, SegmentColumn column, CodeSet codes) : CodeFilter
    {
        public int Index { get; } = index;

        public SegmentColumn Column { get; } = column;

        public CodeSet Codes { get; } = codes;

        public override double Share { get; } = codes.Count / (column.Book.MaxCode + 1.0);

        /// <summary>A filter on the parent dimension that every matching row meets too. It only rules blocks out.</summary>
        public Leaf? Implied { get; set; }

        public CodeFilter Intersect(Leaf other) => Of(Index, Column, Codes.Intersect(other.Codes));
    }

    public sealed class And(CodeFilter[] parts) : CodeFilter
    {
        public CodeFilter[] Parts { get; } = parts;

        public override double Share { get; } = parts.Aggregate(1.0, static (share, part) => share * part.Share);
    }

    public sealed class Or(CodeFilter[] parts) : CodeFilter
    {
        public CodeFilter[] Parts { get; } = parts;

        public override double Share { get; } = Math.Min(1, parts.Sum(static part => part.Share));
    }
}
