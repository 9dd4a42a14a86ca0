using System.Security.Cryptography;
using System.Text.RegularExpressions;

namespace Grasshopper.Cluster.Maps;

/// <summary>
/// A region's id, which also names its directory: its parent's number and its own, both random. So two attempts at one split
/// never share a directory, and a region can find what a failed attempt left behind.
/// </summary>
internal static partial class RegionId
{
    private const int Digits = 16;

    public static string NewRoot() => $"{new string('0', Digits)}-{NewNumber()}";

    public static string NewChild(string parent) => $"{parent[^Digits..]}-{NewNumber()}";

    /// <summary>Those of some names that are the ids of children of any of the parents.</summary>
    public static IEnumerable<string> Children(IEnumerable<string> names, IEnumerable<string> parents)
    {
        HashSet<string> numbers = [.. parents.Select(parent => parent[^Digits..])];
        return names.Where(name => IsValid(name) && numbers.Contains(name[..Digits]));
    }

    public static bool IsValid(string id) => Form().IsMatch(id);

    private static string NewNumber() => RandomNumberGenerator.GetHexString(Digits, lowercase: true);

    [GeneratedRegex(@"\A[0-9a-f]{16}-[0-9a-f]{16}\z")]
    private static partial Regex Form();
}
