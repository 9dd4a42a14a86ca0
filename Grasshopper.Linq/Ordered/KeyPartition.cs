namespace Grasshopper.Linq.Ordered;

/// <summary>An interval of keys that can be searched on its own.</summary>
/// <param name="First">Its least key.</param>
/// <param name="Last">Its greatest key.</param>
/// <param name="Entries">About how many entries it has. A wrong figure costs time, but changes no answer.</param>
public readonly record struct KeyPartition(UInt128 First, UInt128 Last, long Entries);
