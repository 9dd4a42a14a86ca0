using Grasshopper.Import.Delimited;
using Grasshopper.Import.Rows;
using Grasshopper.Linq;

namespace Grasshopper.Import;

/// <summary>
/// Loads CSV files, plain or in gzip, and finds their encoding, separator, header and formats. An import adds all the rows or,
/// if it fails or is cancelled, none. Its progress is the number of rows read so far.
/// </summary>
public static class CsvImport
{
    /// <summary>Adds the rows of a CSV file.</summary>
    /// <returns>The number of rows added.</returns>
    /// <exception cref="CubeImportException">The file is malformed, lacks a column, or has a value that does not fit its member.</exception>
    public static long ImportCsv<T>(
        this Cube<T> cube, string path, CsvOptions? options = null,
        IProgress<long>? progress = null, CancellationToken cancellationToken = default) =>
        Run(cube, Input.Of(path), (T row) => row, options, progress, cancellationToken);

    /// <summary>Reads each row of a file as a <typeparamref name="TFile"/>, which needs no dimensions, and adds its projection.</summary>
    /// <returns>The number of rows added.</returns>
    /// <exception cref="CubeImportException">The file is malformed, lacks a column, or has a value that does not fit its member.</exception>
    public static long ImportCsv<TFile, T>(
        this Cube<T> cube, string path, Func<TFile, T> projection, CsvOptions? options = null,
        IProgress<long>? progress = null, CancellationToken cancellationToken = default) =>
        Run(cube, Input.Of(path), projection, options, progress, cancellationToken);

    /// <summary>Adds the rows of a stream, which need not seek, from its position, and leaves it open.</summary>
    /// <returns>The number of rows added.</returns>
    /// <exception cref="CubeImportException">The file is malformed, lacks a column, or has a value that does not fit its member.</exception>
    public static long ImportCsv<T>(
        this Cube<T> cube, Stream stream, CsvOptions? options = null,
        IProgress<long>? progress = null, CancellationToken cancellationToken = default) =>
        Run(cube, Input.Of(stream), (T row) => row, options, progress, cancellationToken);

    /// <summary>Reads each row of a stream as a <typeparamref name="TFile"/>, and adds its projection. The stream is left open.</summary>
    /// <returns>The number of rows added.</returns>
    /// <exception cref="CubeImportException">The file is malformed, lacks a column, or has a value that does not fit its member.</exception>
    public static long ImportCsv<TFile, T>(
        this Cube<T> cube, Stream stream, Func<TFile, T> projection, CsvOptions? options = null,
        IProgress<long>? progress = null, CancellationToken cancellationToken = default) =>
        Run(cube, Input.Of(stream), projection, options, progress, cancellationToken);

    /// <summary>Imports a file on the thread pool.</summary>
    /// <returns>The number of rows added.</returns>
    public static Task<long> ImportCsvAsync<T>(
        this Cube<T> cube, string path, CsvOptions? options = null,
        IProgress<long>? progress = null, CancellationToken cancellationToken = default) =>
        Task.Run(() => Run(cube, Input.Of(path), (T row) => row, options, progress, cancellationToken), cancellationToken);

    /// <summary>Imports a file through a projection on the thread pool.</summary>
    /// <returns>The number of rows added.</returns>
    public static Task<long> ImportCsvAsync<TFile, T>(
        this Cube<T> cube, string path, Func<TFile, T> projection, CsvOptions? options = null,
        IProgress<long>? progress = null, CancellationToken cancellationToken = default) =>
        Task.Run(() => Run(cube, Input.Of(path), projection, options, progress, cancellationToken), cancellationToken);

    /// <summary>Imports a stream on the thread pool. It reads the stream only asynchronously, as a request body demands.</summary>
    /// <returns>The number of rows added.</returns>
    public static Task<long> ImportCsvAsync<T>(
        this Cube<T> cube, Stream stream, CsvOptions? options = null,
        IProgress<long>? progress = null, CancellationToken cancellationToken = default) =>
        Task.Run(() => Run(cube, Input.OfAsync(stream, cancellationToken), (T row) => row, options, progress, cancellationToken), cancellationToken);

    /// <summary>Imports a stream through a projection on the thread pool.</summary>
    /// <returns>The number of rows added.</returns>
    public static Task<long> ImportCsvAsync<TFile, T>(
        this Cube<T> cube, Stream stream, Func<TFile, T> projection, CsvOptions? options = null,
        IProgress<long>? progress = null, CancellationToken cancellationToken = default) =>
        Task.Run(() => Run(cube, Input.OfAsync(stream, cancellationToken), projection, options, progress, cancellationToken), cancellationToken);

    private static long Run<TFile, T>(
        Cube<T> cube, Input input, Func<TFile, T> projection, CsvOptions? options, IProgress<long>? progress, CancellationToken cancellation) =>
        Importer.Run(cube, input, (stream, members) => new CsvSource(stream, input.Name, members, options ?? new(), cancellation), projection, progress, cancellation);
}
