namespace Grasshopper.Benchmarks.Harness;

/// <summary>Text by key in a file, for what one run leaves to the next in a kept directory.</summary>
internal sealed class Ledger
{
    private readonly string _path;
    private readonly OrderedDictionary<string, string> _entries = [];

    public Ledger(string path)
    {
        _path = path;
        foreach (string[] entry in (File.Exists(path) ? File.ReadLines(path) : []).Select(line => line.Split('\t')))
        {
            _entries[entry[0]] = entry[1];
        }
    }

    public IReadOnlyDictionary<string, string> Entries => _entries;

    public void Write(string key, string text)
    {
        _entries[key] = text;
        File.AppendAllText(_path, $"{key}\t{text}\n");
    }
}
