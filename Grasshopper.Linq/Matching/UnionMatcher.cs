namespace Grasshopper.Linq.Matching;

/// <summary>Matches the keys that any of its branches matches.</summary>
internal sealed class UnionMatcher(Matcher[] branches) : Matcher
{
    public override (UInt128 Min, UInt128 Max) Bounds { get; } =
        (branches.Min(branch => branch.Bounds.Min), branches.Max(branch => branch.Bounds.Max));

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
}
