namespace Grasshopper.Linq.Layouts;

/// <summary>
/// Says which layout new segments get. The later decision wins: a learned layout overrules the one that the options named when
/// it was learned, and gives way when they name another.
/// </summary>
/// <param name="named">The layout in the cube's options, if any.</param>
internal sealed class LayoutState(CubeLayout? named)
{
    private volatile LearnedLayout? _learned;

    public CubeLayout InForce => _learned?.Layout ?? named ?? CubeLayout.Interleaved;

    public FilterSummary Filters { get; } = new();

    /// <summary>What a manifest should say now.</summary>
    public LayoutNotes Notes => new(_learned, Filters.Served, Filters.Shapes());

    public void Restore(LayoutNotes notes)
    {
        _learned = named is null || named.Equals(notes.Learned?.Overruled) ? notes.Learned : null;
        Filters.Restore(notes.Served, notes.Shapes);
    }

    public void Learn(CubeLayout layout) => _learned = new(layout, named ?? _learned?.Overruled);

    public bool HasChangedSince(LayoutNotes notes) => _learned != notes.Learned || Filters.Served != notes.Served;
}
