using Bfdn.Worlds.Formats;

namespace Bfdn.Cli.Options;

/// <summary>The worlds that some files and folders hold. Each that cannot be read is named on standard error, and passed over.</summary>
internal sealed class WorldList
{
    private readonly Terminal _terminal;

    public WorldList(IEnumerable<string> paths, Terminal terminal)
    {
        _terminal = terminal;
        Files = [.. paths.SelectMany(FilesOf).DistinctBy(file => file.Length == 0 ? file : Path.GetFullPath(file))];
    }

    public IReadOnlyList<string> Files { get; }

    public int Refused { get; private set; }

    public List<LoadedWorld> Load(string? start, CellSize? cellSize, CancellationToken cancel)
    {
        List<LoadedWorld> worlds = [];
        foreach (string file in Files)
        {
            cancel.ThrowIfCancellationRequested();
            Refuses(() => worlds.Add(WorldOptions.Load(file, start, cellSize, _terminal)));
        }

        return worlds;
    }

    /// <summary>Tries something with one world. Returns true, with the world named and counted, if it is bad input.</summary>
    public bool Refuses(Action attempt)
    {
        try
        {
            attempt();
            return false;
        }
        catch (InputException problem)
        {
            Refuse(problem.Message);
            return true;
        }
    }

    private List<string> FilesOf(string path)
    {
        if (!Directory.Exists(path))
        {
            return [path];
        }

        try
        {
            List<string> files =
                [.. Directory.GetFiles(path).Where(file => !Path.GetFileName(file).StartsWith('.')).Order(StringComparer.Ordinal)];
            if (files.Count == 0)
            {
                Refuse($"the folder {InputErrors.Quote(path)} holds no files. Folders within it are not searched.");
            }

            return files;
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            Refuse($"cannot list the folder {InputErrors.Quote(path)}: {problem.Message}");
            return [];
        }
    }

    private void Refuse(string message)
    {
        _terminal.Error.WriteLine($"bfdn: {message}");
        Refused++;
    }
}
