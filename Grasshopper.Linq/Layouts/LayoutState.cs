namespace Grasshopper.Linq.Layouts;

/// <summary>Says which layout new segments get.</summary>
/// <param name="named">The layout in the cube's options, if any.</param>
internal sealed class LayoutState(CubeLayout? named)
{
    public CubeLayout InForce => named ?? CubeLayout.Interleaved;
}
