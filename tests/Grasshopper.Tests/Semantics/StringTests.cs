using System.Globalization;

namespace Grasshopper.Tests.Semantics;

public sealed class StringTests
{
    private static readonly string[] Words = ["va", "wa", "B", "b", "Apple", "apple", "ä", "z", "aa", "I", "ı", "i", "é", "e\u0301", "ch", "d", ""];

    [Test]
    public void Rows_stored_under_one_culture_are_read_under_another([Values("sv-SE", "tr-TR", "cs-CZ")] string reader)
    {
        using QueryAsserter<Probe<string>> rows = Under("da-DK", () => Probe.Of(Words));
        Under(reader, () =>
        {
            rows.Filter(r => r.X == "wa" || r.X == "B").Hops();
            rows.Filter(r => r.X.CompareTo("d") > 0).CanHop();
            rows.Filter(r => string.Compare(r.M, "z") >= 0);
            rows.Filter(r => r.X.ToUpper() == "I").Hops();
            rows.Filter(r => r.X.StartsWith("c") || r.M.EndsWith("é"));
            rows.Check(q => q.OrderBy(r => r.X).ThenBy(r => r.Id).Skip(40).Take(60));
            rows.Check(q => q.OrderByDescending(r => r.M).ThenBy(r => r.Id).Take(30));
            rows.Check(q => q.Max(r => r.X));
            return rows.Check(q => q.Where(r => r.X != "").Min(r => r.M));
        });
    }

    [Test]
    public void The_comparison_argument_counts([Values] StringComparison comparison)
    {
        using var rows = Probe.Of(Words);
        rows.Filter(r => r.X.Equals("apple", comparison)).Hops();
        rows.Filter(r => string.Equals("é", r.M, comparison));
        rows.Filter(r => r.X.StartsWith("A", comparison)).Hops();
        rows.Filter(r => string.Compare(r.X, "b", comparison) < 0).CanHop();
    }

    [Test]
    public void Long_common_prefixes_do_not_blur_bounds()
    {
        string prefix = new('x', 300);
        using var rows = Probe.Of(prefix, prefix + "a", prefix + "b", prefix + "b\0", prefix + "c");
        rows.Filter(r => r.X == prefix + "b").Hops();
        rows.Filter(r => string.CompareOrdinal(r.M, prefix + "b") > 0);
    }

    [Test]
    public void An_instance_method_of_a_null_string_throws()
    {
        using var rows = Probe.Of(null, "a");
        string nothing = null;
        rows.Check(q => q.Count(r => r.X.Equals("a"))).Throws<NullReferenceException>();
        rows.Check(q => q.Count(r => nothing.Equals(r.X))).Throws<NullReferenceException>();
        rows.Check(q => q.Count(r => r.M.CompareTo("a") == 0)).Throws<NullReferenceException>();
    }

    private static TResult Under<TResult>(string culture, Func<TResult> action)
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo(culture);
        try
        {
            return action();
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }
}
