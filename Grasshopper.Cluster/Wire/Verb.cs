namespace Grasshopper.Cluster.Wire;

/// <summary>What a request asks for. The numbers are on the wire.</summary>
internal enum Verb
{
    /// <summary>To the map: gives the <see cref="Maps.RegionMap"/>.</summary>
    ReadMap = 0,

    /// <summary>To the map: takes the tree into which a region has split.</summary>
    Publish = 1,

    /// <summary>Takes columns, and gives the distinct values of each unless they are too many.</summary>
    Values = 2,

    /// <summary>Takes a <see cref="Question"/>, and gives the first <see cref="Page"/> of the answer.</summary>
    Ask = 3,

    /// <summary>Takes a cursor, and gives its next page.</summary>
    Next = 4,

    /// <summary>Takes a cursor that is no longer wanted.</summary>
    Close = 5,

    /// <summary>Takes a question, and gives the cost model's figures for it.</summary>
    Estimate = 6,

    /// <summary>Takes a <see cref="WritePart"/>, and gives its <see cref="Receipt"/>.</summary>
    Write = 7,

    /// <summary>Takes the size of a first load and a sample of it, and splits the only region to suit.</summary>
    Divide = 8,

    Compact = 9,
}
