namespace Grasshopper.Import.Rows;

/// <summary>A file, read a batch of rows at a time into one typed array for each member.</summary>
internal interface IBatchSource : IDisposable
{
    const int BatchRows = 1024;

    /// <summary>The batch, in the order of the members. Valid until the next <see cref="Fill"/>.</summary>
    Array[] Values { get; }

    /// <returns>The number of rows in the next batch, which is 0 only at the end.</returns>
    int Fill();

    /// <summary>Where a row of the batch is in the file.</summary>
    Place PlaceOf(int index);
}
