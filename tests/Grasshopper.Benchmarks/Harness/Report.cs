using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using System.Text;
using DuckDB.NET.Data;
using Grasshopper.Benchmarks.Engines;
using Microsoft.Data.Sqlite;

namespace Grasshopper.Benchmarks.Harness;

/// <param name="Columns">The headings, separated by bars.</param>
internal sealed record Table(string Title, string Note, string Columns);

/// <summary>Collects Markdown tables for the standard output. Progress and wrong answers go to the standard error as they come.</summary>
internal sealed class Report
{
    private readonly OrderedDictionary<Table, List<string[]>> _tables = [];

    public int Checked { get; private set; }

    public int Wrong { get; private set; }

    public static int VectorBits =>
        Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : Vector128.IsHardwareAccelerated ? 128 : 0;

    public static string Machine => $"{Processor()}, {Environment.ProcessorCount} cores, {VectorBits}-bit vectors";

    public static void Progress(string message) => Console.Error.WriteLine($"{DateTime.Now:HH:mm:ss} {message}");

    public void Row(Table table, params object[] cells)
    {
        _tables.TryAdd(table, []);
        _tables[table].Add([.. cells.Select(cell => cell is double number ? Figures.Number(number) : $"{cell:N0}")]);
    }

    public void Check(bool isRight, Func<string> difference)
    {
        Checked++;
        if (!isRight && ++Wrong <= 20)
        {
            Progress($"WRONG: {difference()}");
        }
    }

    public void Print()
    {
        using DuckDBConnection duckDb = DuckDbLoader.Connect(":memory:");
        using SqliteConnection sqlite = SqliteLoader.Connect(":memory:");
        Console.WriteLine($"{Machine}. {RuntimeInformation.OSDescription}, {RuntimeInformation.FrameworkDescription}, " +
            $"DuckDB {duckDb.ServerVersion}, SQLite {sqlite.ServerVersion}.");
        foreach ((Table table, List<string[]> rows) in _tables)
        {
            string[] headings = table.Columns.Split('|', StringSplitOptions.TrimEntries);
            int[] widths = [.. headings.Select((heading, column) => Math.Max(heading.Length, rows.Max(row => row[column].Length)))];
            Console.WriteLine($"\n## {table.Title}\n\n{table.Note}\n");
            foreach (string[] row in rows.Prepend([.. widths.Select(width => new string('-', width))]).Prepend(headings))
            {
                Console.WriteLine($"| {string.Join(" | ", row.Zip(widths, (cell, width) => cell.PadRight(width)))} |");
            }
        }

        Console.WriteLine($"\n{Checked:N0} answers checked, {Wrong:N0} wrong.");
    }

    private static string Processor()
    {
        if (!X86Base.IsSupported)
        {
            return $"{RuntimeInformation.ProcessArchitecture} processor";
        }

        // Three leaves of CPUID spell the brand name. A virtual machine may cut it short, so the family is given too.
        int[] name = [.. Enumerable.Range(2, 3)
            .Select(leaf => X86Base.CpuId(int.MinValue + leaf, 0))
            .SelectMany(registers => new[] { registers.Eax, registers.Ebx, registers.Ecx, registers.Edx })];
        int signature = X86Base.CpuId(1, 0).Eax;
        int family = ((signature >> 8) & 15) + ((signature >> 20) & 255);
        return $"{Encoding.ASCII.GetString(MemoryMarshal.AsBytes(name.AsSpan())).Trim('\0', ' ')} (family {family})";
    }
}
