using System.Runtime.InteropServices;
using Grasshopper.Import.Streams;

namespace Grasshopper.Import.Delimited;

/// <summary>The text of some cells of one row, in buffers that the next row uses again.</summary>
internal sealed class Record
{
    private char[] _text = new char[256];
    private Cell[] _cells = new Cell[16];

    /// <summary>The line on which the row starts.</summary>
    public long Line { get; private set; }

    public int Count { get; private set; }

    public int Length => StartOf(Count);

    public ReadOnlySpan<char> this[int index] => _text.AsSpan(StartOf(index).._cells[index].End);

    /// <summary>Later than <see cref="Line"/> if a cell before this one has a line break.</summary>
    public long LineOf(int index) => Line + _cells[index].LinesBefore;

    public void Start(long line) => (Line, Count) = (line, 0);

    /// <summary>Room for the next cell, which <see cref="Commit"/> then adds.</summary>
    public Span<char> Reserve(int length)
    {
        if (Length + length > _text.Length)
        {
            Array.Resize(ref _text, 2 * (Length + length));
        }

        return _text.AsSpan(Length, length);
    }

    public void Commit(int length, long line)
    {
        if (Count == _cells.Length)
        {
            Array.Resize(ref _cells, 2 * Count);
        }

        _cells[Count] = new(Length + length, (int)(line - Line));
        Count++;
    }

    public void Add(ReadOnlySpan<char> text, long line)
    {
        text.CopyTo(Reserve(text.Length));
        Commit(text.Length, line);
    }

    public void WriteTo(Spool spool)
    {
        spool.Write(MemoryMarshal.AsBytes([Line]));
        spool.Write(MemoryMarshal.AsBytes(_cells.AsSpan(0, Count)));
        spool.Write(MemoryMarshal.AsBytes(_text.AsSpan(0, Length)));
    }

    /// <summary>Reads back a row that this record wrote, so its buffers are large enough.</summary>
    public void ReadFrom(Stream stream)
    {
        Span<long> line = [0];
        stream.ReadExactly(MemoryMarshal.AsBytes(line));
        Line = line[0];
        stream.ReadExactly(MemoryMarshal.AsBytes(_cells.AsSpan(0, Count)));
        stream.ReadExactly(MemoryMarshal.AsBytes(_text.AsSpan(0, Length)));
    }

    private int StartOf(int index) => index == 0 ? 0 : _cells[index - 1].End;

    private readonly record struct Cell(int End, int LinesBefore);
}
