using System.Runtime.CompilerServices;
using System.Text;

namespace Bfdn.Worlds.Formats;

/// <summary>Reads a world in any format. The content decides, because .map and .maz each name two formats.</summary>
public static class WorldLoader
{
    /// <summary>Contest files often draw a small maze in the corner of a larger frame, but seldom in less than this share of it.</summary>
    private const double SmallShare = 1.0 / 6;

    /// <summary>Reads a world. Every failure is an <see cref="InputException"/> that names the source.</summary>
    /// <param name="path">A file, "-" for standard input, or null for the built-in maze.</param>
    /// <param name="start">The value of --start.</param>
    /// <param name="standardInput">Called only for "-".</param>
    /// <param name="cellSize">The value of --cell-size.</param>
    public static LoadedWorld Load(string? path, string? start, Func<Stream> standardInput, CellSize? cellSize = null) => path is null
        ? LoadFrom("the built-in maze", () => Encoding.UTF8.GetBytes(BuiltInMaze.Text), start, cellSize)
        : LoadFrom(path == "-" ? "standard input" : path, () => InputFile.Read(path, standardInput), start, cellSize);

    /// <summary>Reads a world from a string, and drops the notes.</summary>
    public static World Parse(string text, string? start = null) => LoadFrom("text", () => Encoding.UTF8.GetBytes(text), start, null).World;

    private static LoadedWorld LoadFrom(string source, Func<byte[]> read, string? start, CellSize? cellSize)
    {
        string shown = source.Length == 0 || source.Any(char.IsControl) ? InputErrors.Quote(source) : source;
        try
        {
            List<string> notes = [];
            (string format, IParsedWorld parsed) = Read(read, start, cellSize, notes);
            var loaded = new LoadedWorld(parsed.Build(start, notes), format, shown)
            {
                Notes = notes,
                Goals = (parsed as ParsedMaze)?.Goals ?? [],
                Obstacles = (parsed as ParsedMaze)?.Blocked.Count(blocked => blocked) ?? 0,
            };
            NoteUnreachable(loaded, parsed, notes);
            return loaded;
        }
        catch (InputException problem)
        {
            throw new InputException($"{shown}: {problem.Message}", problem);
        }
    }

    /// <summary>Not inlined, so that the text can be freed before the world is built.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static (string Format, IParsedWorld Parsed) Read(Func<byte[]> read, string? start, CellSize? cellSize, List<string> notes)
    {
        byte[] raw = read();
        UnsupportedFormats.RefuseBinary(raw);
        (string Format, IParsedWorld Parsed) found = BinaryMaze.TryRead(raw) is { } binary
            ? ("binary maze", binary)
            : ReadText(TextDecoder.Decode(raw, notes), start, cellSize, notes);
        return cellSize is null || found.Format is "micromouse text" or "tile map"
            ? found
            : throw new InputException($"--cell-size is for drawings of mazes, but the format of this world is {found.Format}.");
    }

    /// <summary>
    /// Each reader answers null unless the text bears the marks of its format, and then takes it or refuses it. So a damaged maze
    /// never ends up as an edge list.
    /// </summary>
    private static (string Format, IParsedWorld Parsed) ReadText(SourceText text, string? start, CellSize? cellSize, List<string> notes)
    {
        (string, IParsedWorld)? found = Found("GraphML", GraphMl.TryRead(text))
            ?? Found("C array", CArray.TryRead(text, '{'))
            ?? Found("Newick", NewickReader.TryRead(text, notes))
            ?? Found("MovingAI map", MovingAi.TryRead(text, notes))
            ?? Drawn(LineDrawingReader.TryRead(text, cellSize, notes))
            ?? Drawn(BlockDrawingReader.TryRead(text, cellSize, notes))
            ?? Found("C array", CArray.TryRead(text, '['))
            ?? Found("mms num", NumMaze.TryRead(text));
        if (found is not null)
        {
            return found.Value;
        }

        UnsupportedFormats.RefuseText(text);
        return Found("edge list", EdgeListReader.TryRead(text, start, notes)) ?? throw Unrecognised(text);

        static (string, IParsedWorld)? Found(string format, IParsedWorld? parsed) => parsed is null ? null : (format, parsed);

        static (string, IParsedWorld)? Drawn(ParsedMaze? maze) => Found(maze?.Blocked is [] ? "micromouse text" : "tile map", maze);
    }

    private static InputException Unrecognised(SourceText text)
    {
        const string Advice = "A drawing or a table has one character for each cell, and an edge list has two names on a line.";
        return text.Content().FirstOrDefault() is { Number: > 0 } first
            ? InputErrors.At(first.Number, $"{InputErrors.Quote(first.Trimmed)} is no known maze format or edge list. {Advice}")
            : new InputException(text.Lines().Any() ? $"it is empty but for lines that are read as comments. {Advice}" : "it is empty.");
    }

    private static void NoteUnreachable(LoadedWorld loaded, IParsedWorld parsed, List<string> notes)
    {
        World world = loaded.World;
        int total = world.NodeCount + loaded.Unreachable;
        (string node, int size) = loaded.Unreachable > world.NodeCount ? parsed.LargestComponent() : ("", 0);
        bool hasLargerPart = size > world.NodeCount;

        // Half of all contest mazes have sealed cells on purpose. A graph in pieces is more often a misspelt name, and the root of
        // a map of obstacles is only its first free cell.
        bool isSmall = world.NodeCount < SmallShare * total || (hasLargerPart && loaded.Obstacles > 0);
        if (isSmall || (world.Grid is null && loaded.Unreachable > 0))
        {
            string units = world.Grid is null ? "nodes" : "cells";
            string advice = hasLargerPart ? $" The largest part has {size:N0}: use --start {node} to explore it." : "";
            notes.Add($"{loaded.Unreachable:N0} of its {total:N0} {units} cannot be reached from the root, "
                + $"{InputErrors.Quote(world.Name(World.Root))}, which reaches only {world.NodeCount:N0}.{advice}");
        }
    }
}
