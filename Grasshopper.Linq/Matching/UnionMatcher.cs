namespace Grasshopper.Linq.Matching;

/// <summary>Matches the keys that any of its branches matches.</summary>
internal sealed class UnionMatcher(Matcher[] branches) : Matcher
{
    public override (UInt128 Min, UInt128 Max) Bounds { get; } =
        (branches.Min(branch => branch.Bounds.Min), branches.Max(branch => branch.Bounds.Max));

    public Matcher[] Branches => branches;

    public override int Tail { get; } = branches.Min(branch => branch.Tail);

    public override bool Match(UInt128 key)
    {
        foreach (Matcher branch in branches)
        {
            if (branch.Match(key))
            {
                return true;
            }
        }

        return false;
    }

    public override int Mismatch(UInt128 key)
    {
        int position = int.MaxValue;
        foreach (Matcher branch in branches)
        {
            position = Math.Min(position, branch.Mismatch(key));
        }

        return position;
    }

    public override bool TryHint(UInt128 key, out UInt128 hint)
    {
        bool found = false;
        hint = UInt128.MaxValue;
        foreach (Matcher branch in branches)
        {
            if (branch.TryHint(key, out UInt128 candidate))
            {
                hint = UInt128.Min(hint, candidate);
                found = true;
            }
        }

        return found;
    }

    public override Matcher? Within(UInt128 first, UInt128 last)
    {
        Matcher[] left = [.. branches.Select(branch => branch.Within(first, last)).OfType<Matcher>()];
        return left.Length > 1 ? Array.Find(left, branch => branch.IsTrivial) ?? new UnionMatcher(left) : left.FirstOrDefault();
    }
}
