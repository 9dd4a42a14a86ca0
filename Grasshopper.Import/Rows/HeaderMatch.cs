using System.Text;

namespace Grasshopper.Import.Rows;

/// <summary>Finds each member's column among a file's headers.</summary>
internal sealed class HeaderMatch
{
    private const int ShownHeaders = 100;

    private readonly Member[] _members;
    private readonly string[] _wanted;
    private readonly int[][] _candidates;

    public HeaderMatch(string[] headers, Member[] members, ImportOptions options)
    {
        (Headers, _members) = (headers, members);
        _wanted = [.. members.Select(member => options.Columns.TryGetValue(member.Name, out string? header) ? header : member.Name)];
        ILookup<string, int> byKey = Enumerable.Range(0, headers.Length).ToLookup(i => KeyOf(headers[i]));
        _candidates = [.. _wanted.Select(name => Closest(name, byKey[KeyOf(name)]))];
    }

    public string[] Headers { get; }

    /// <summary>The number of members that have a column.</summary>
    public int Found => _candidates.Count(columns => columns.Length > 0);

    /// <exception cref="ArgumentException">The options map something that is no member.</exception>
    public static void Check(Member[] members, ImportOptions options)
    {
        foreach ((string name, string header) in options.Columns)
        {
            if (header is null || !members.Any(member => member.Name == name))
            {
                throw new ArgumentException(
                    $"Columns has the entry [\"{name}\"] = \"{header}\". Its key must be a member of the row type " +
                    $"({string.Join(", ", members.Select(member => member.Name))}), and its value the file's name for that column.", nameof(options));
            }
        }
    }

    /// <summary>The index of each member's column.</summary>
    /// <exception cref="CubeImportException">A member has no column, or two.</exception>
    public int[] Resolve(Place place)
    {
        string[] missing = [.. Enumerable.Range(0, _members.Length).Where(i => _candidates[i].Length == 0)
            .Select(i => _wanted[i] == _members[i].Name ? _wanted[i] : $"{_members[i].Name} (mapped to {Place.Quote(_wanted[i])})")];
        if (missing.Length > 0)
        {
            throw place.Refuse($"there is no column for {string.Join(", ", missing)}. The headers found are {List(Headers)}. " +
                $"To map a member to a header, set {nameof(ImportOptions.Columns)}");
        }

        int twice = Array.FindIndex(_candidates, columns => columns.Length > 1);
        return twice < 0
            ? [.. _candidates.Select(columns => columns[0])]
            : throw place.Refuse($"{_members[twice].Name} matches more than one column: {List([.. _candidates[twice].Select(i => Headers[i])])}. " +
                $"Choose one by its exact header in {nameof(ImportOptions.Columns)}, or rename one");
    }

    private static string List(string[] headers) =>
        string.Join(", ", headers.Take(ShownHeaders).Select(header => Place.Quote(header))) +
        (headers.Length > ShownHeaders ? $" and {headers.Length - ShownHeaders} more" : "");

    // Going through runes replaces lone surrogates, on which Normalize throws.
    private static string KeyOf(string name)
    {
        string composed = Ascii.IsValid(name) ? name : string.Concat(name.EnumerateRunes().Where(rune => rune.Value != 0xFFFE)).Normalize();
        string key = string.Concat(composed.EnumerateRunes().Where(Rune.IsLetterOrDigit).Select(Rune.ToUpperInvariant));
        return key.Length > 0 ? key : name;
    }

    // The exact name wins, then the name in another case: so `Cost` and `Cost %` can stand side by side.
    private int[] Closest(string name, IEnumerable<int> alike) =>
        alike.GroupBy(i => Headers[i] == name ? 0 : Headers[i].Equals(name, StringComparison.OrdinalIgnoreCase) ? 1 : 2)
            .MinBy(rank => rank.Key)?.ToArray() ?? [];
}
