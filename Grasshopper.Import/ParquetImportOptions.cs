namespace Grasshopper.Import;

/// <summary>Settings for a Parquet file. The file states its own types and formats, so these are only the ones that all formats share.</summary>
public sealed class ParquetImportOptions : ImportOptions;
