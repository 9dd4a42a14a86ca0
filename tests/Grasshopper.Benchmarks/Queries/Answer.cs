namespace Grasshopper.Benchmarks.Queries;

/// <summary>A line of a result: a group and its sum, a place in the top ten and its measure, or a lone figure.</summary>
internal readonly record struct Line(long Key, decimal Value)
{
    public static Line[] Of(decimal value) => [new Line(0, value)];

    // Engines may round the last digits of a division differently.
    public static Line[] OfAverage(double value) => Of(Math.Round((decimal)value, 6));

    public static IEnumerable<Line> Ranked(IEnumerable<decimal> measures) => measures.Select((measure, place) => new Line(place, measure));

    public static Line OfGroup<TKey>(TKey key, decimal total) => new(key switch
    {
        int number => number,
        DateOnly day => day.DayNumber,
        string text => (long)text.Aggregate(0UL, (hash, letter) => Answer.Mix(hash + letter)),
        _ => throw new NotSupportedException($"A group's key cannot be a {typeof(TKey).Name}."),
    }, total);
}

/// <summary>A digest of every line of a result, in any order. It is the same in every process.</summary>
internal readonly record struct Answer(long Lines, decimal Total, ulong Hash)
{
    public static Answer Of(IEnumerable<Line> lines) => lines.Aggregate(default(Answer), (answer, line) => new Answer(
        answer.Lines + 1,
        answer.Total + line.Value,
        answer.Hash + Mix(Mix((ulong)line.Key) + (ulong)(long)(line.Value * 1_000_000))));

    public static Answer Parse(string text)
    {
        string[] words = text.Split(' ');
        return new Answer(long.Parse(words[0]), decimal.Parse(words[1]), ulong.Parse(words[2]));
    }

    /// <summary>One step of SplitMix64.</summary>
    public static ulong Mix(ulong bits)
    {
        bits += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    public override string ToString() => $"{Lines} {Total} {Hash}";
}
