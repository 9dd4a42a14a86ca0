using Grasshopper.Import.Delimited;
using Grasshopper.Import.Rows;
using Grasshopper.Linq;

namespace Grasshopper.Import;

/// <summary>
/// Loads CSV files, plain or in gzip, and finds their encoding, separator, header and formats. An import adds all the rows or,
/// if it fails or is cancelled, none. Queries, other writes and other imports may run on the cube meanwhile.
/// </summary>
public static class CsvImport
{
    /// <summary>Adds the rows of a CSV file.</summary>
    /// <param name="cube">Takes the rows. Each stored member is filled from the column with its name.</param>
    /// <param name="path">The file, which another program may have open.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <param name="progress">Told from time to time how many rows have been read.</param>
    /// <param name="cancellationToken">Abandons the import, if it has not yet committed.</param>
    /// <returns>The number of rows added.</returns>
    /// <exception cref="CubeImportException">The file is malformed, lacks a column, or has a value that does not fit its member.</exception>
    /// <exception cref="ArgumentException">A key of <see cref="ImportOptions.Columns"/> is no member of the row type.</exception>
    /// <exception cref="IOException">The file could not be read.</exception>
    /// <exception cref="CubeException">The cube's disk is full or failing.</exception>
    public static long ImportCsv<T>(
        this Cube<T> cube, string path, CsvImportOptions? options = null,
        IProgress<long>? progress = null, CancellationToken cancellationToken = default) =>
        Prepare(cube, Input.Of(path), (T row) => row, options).Run(progress, cancellationToken);

    /// <summary>
    /// Reads each row of a file as a <typeparamref name="TFile"/>, which needs no dimensions, and adds its projection. The projection
    /// runs once for each row, in the file's order. What it throws is wrapped in a <see cref="CubeImportException"/>.
    /// </summary>
    /// <exception cref="CubeSchemaException"><typeparamref name="TFile"/> cannot be constructed from columns.</exception>
    /// <inheritdoc cref="ImportCsv{T}(Cube{T}, string, CsvImportOptions?, IProgress{long}?, CancellationToken)"/>
    public static long ImportCsv<TFile, T>(
        this Cube<T> cube, string path, Func<TFile, T> projection, CsvImportOptions? options = null,
        IProgress<long>? progress = null, CancellationToken cancellationToken = default) =>
        Prepare(cube, Input.Of(path), projection, options).Run(progress, cancellationToken);

    /// <summary>Adds the rows of a stream, from its position, and leaves it open. It need not seek.</summary>
    /// <inheritdoc cref="ImportCsv{T}(Cube{T}, string, CsvImportOptions?, IProgress{long}?, CancellationToken)"/>
    public static long ImportCsv<T>(
        this Cube<T> cube, Stream stream, CsvImportOptions? options = null,
        IProgress<long>? progress = null, CancellationToken cancellationToken = default) =>
        Prepare(cube, Input.Of(stream), (T row) => row, options).Run(progress, cancellationToken);

    /// <summary>Reads each row of a stream as a <typeparamref name="TFile"/>, and adds its projection. The stream is left open.</summary>
    /// <inheritdoc cref="ImportCsv{TFile, T}(Cube{T}, string, Func{TFile, T}, CsvImportOptions?, IProgress{long}?, CancellationToken)"/>
    public static long ImportCsv<TFile, T>(
        this Cube<T> cube, Stream stream, Func<TFile, T> projection, CsvImportOptions? options = null,
        IProgress<long>? progress = null, CancellationToken cancellationToken = default) =>
        Prepare(cube, Input.Of(stream), projection, options).Run(progress, cancellationToken);

    /// <summary>Imports a file on the thread pool, and holds one thread while it runs.</summary>
    /// <inheritdoc cref="ImportCsv{T}(Cube{T}, string, CsvImportOptions?, IProgress{long}?, CancellationToken)"/>
    public static Task<long> ImportCsvAsync<T>(
        this Cube<T> cube, string path, CsvImportOptions? options = null,
        IProgress<long>? progress = null, CancellationToken cancellationToken = default) =>
        Prepare(cube, Input.Of(path), (T row) => row, options).RunAsync(progress, cancellationToken);

    /// <summary>Imports a file through a projection on the thread pool, and holds one thread while it runs.</summary>
    /// <inheritdoc cref="ImportCsv{TFile, T}(Cube{T}, string, Func{TFile, T}, CsvImportOptions?, IProgress{long}?, CancellationToken)"/>
    public static Task<long> ImportCsvAsync<TFile, T>(
        this Cube<T> cube, string path, Func<TFile, T> projection, CsvImportOptions? options = null,
        IProgress<long>? progress = null, CancellationToken cancellationToken = default) =>
        Prepare(cube, Input.Of(path), projection, options).RunAsync(progress, cancellationToken);

    /// <summary>Imports a stream on the thread pool. It reads only asynchronously, as a request body demands.</summary>
    /// <inheritdoc cref="ImportCsv{T}(Cube{T}, Stream, CsvImportOptions?, IProgress{long}?, CancellationToken)"/>
    public static Task<long> ImportCsvAsync<T>(
        this Cube<T> cube, Stream stream, CsvImportOptions? options = null,
        IProgress<long>? progress = null, CancellationToken cancellationToken = default) =>
        Prepare(cube, Input.OfAsync(stream, cancellationToken), (T row) => row, options).RunAsync(progress, cancellationToken);

    /// <summary>Imports a stream through a projection on the thread pool. It reads only asynchronously, as a request body demands.</summary>
    /// <inheritdoc cref="ImportCsv{TFile, T}(Cube{T}, Stream, Func{TFile, T}, CsvImportOptions?, IProgress{long}?, CancellationToken)"/>
    public static Task<long> ImportCsvAsync<TFile, T>(
        this Cube<T> cube, Stream stream, Func<TFile, T> projection, CsvImportOptions? options = null,
        IProgress<long>? progress = null, CancellationToken cancellationToken = default) =>
        Prepare(cube, Input.OfAsync(stream, cancellationToken), projection, options).RunAsync(progress, cancellationToken);

    private static Importer<TFile, T> Prepare<TFile, T>(Cube<T> cube, Input input, Func<TFile, T> projection, CsvImportOptions? options) =>
        new(cube, input, (stream, members, cancellation) => new CsvSource(stream, input.Name, members, options ?? new(), cancellation), projection);
}
