namespace Grasshopper.Storage.Faster.Logs;

/// <summary>The idle readers of one store.</summary>
internal sealed class ReaderPool(LogLayout layout)
{
    private static readonly int Capacity = 2 * Environment.ProcessorCount;

    private readonly Stack<LogReader> _idle = new();

    public LogLayout Layout => layout;

    public LogReader Rent()
    {
        lock (_idle)
        {
            if (_idle.TryPop(out LogReader? reader))
            {
                return reader;
            }
        }

        return new LogReader(layout);
    }

    public void Return(LogReader reader)
    {
        lock (_idle)
        {
            if (_idle.Count < Capacity)
            {
                _idle.Push(reader);
            }
        }
    }
}
