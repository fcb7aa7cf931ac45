using System.Runtime.CompilerServices;
using System.Text;
using System.Text.RegularExpressions;

namespace Bfdn.Worlds.Formats;

/// <summary>Reads a world in any format. The content decides, because .map and .maz each name two formats.</summary>
public static partial class WorldLoader
{
    /// <summary>Reads a world. Every failure is an <see cref="InputException"/> that names the source.</summary>
    /// <param name="path">A file, "-" for standard input, or null for the built-in maze.</param>
    /// <param name="start">The value of --start.</param>
    /// <param name="standardInput">Called only for "-".</param>
    public static LoadedWorld Load(string? path, string? start, Func<Stream> standardInput) => path is null
        ? Load("the built-in maze", start, () => Encoding.UTF8.GetBytes(BuiltInMaze.Text))
        : Load(path == "-" ? "standard input" : path, start, () => InputFile.Read(path, standardInput));

    /// <summary>Reads a world from a string, and drops the notes.</summary>
    public static World Parse(string text, string? start = null) => Load("text", start, () => Encoding.UTF8.GetBytes(text)).World;

    private static LoadedWorld Load(string source, string? start, Func<byte[]> read)
    {
        string shown = source.Length == 0 || source.Any(char.IsControl) ? InputErrors.Quote(source) : source;
        try
        {
            List<string> notes = [];
            (string format, IParsedWorld file) = Read(read, start, notes);
            World world = file.Build(start);

            // Half of all contest mazes have sealed cells, but a graph in pieces is more often a misspelt name.
            if (world.Grid is null && world.UnreachableCount > 0)
            {
                notes.Add($"{world.UnreachableCount:N0} of its {world.UnreachableCount + world.NodeCount:N0} nodes "
                    + $"cannot be reached from the root, {InputErrors.Quote(world.Name(World.Root))}.");
            }

            return new LoadedWorld(world, format, shown)
            {
                Notes = notes,
                Goals = (file as ParsedMaze)?.Goals ?? [],
                Obstacles = (file as ParsedMaze)?.Blocked.Count(blocked => blocked) ?? 0,
            };
        }
        catch (InputException problem)
        {
            throw new InputException($"{shown}: {problem.Message}", problem);
        }
    }

    /// <summary>
    /// Each reader answers null unless the text bears the marks of its format, and then takes it or refuses it, so a
    /// damaged maze never ends up as an edge list. It is not inlined, so that the text can be freed before the world is built.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static (string Format, IParsedWorld File) Read(Func<byte[]> read, string? start, List<string> notes)
    {
        byte[] raw = read();
        if (BinaryMaze.TryRead(raw) is { } binary)
        {
            return ("binary maze", binary);
        }

        SourceText text = TextDecoder.Decode(raw, notes);
        return Found("GraphML", GraphMl.TryRead(text))
            ?? Found("C array", CArray.TryRead(text))
            ?? Found("Newick", NewickReader.TryRead(text, notes))
            ?? Found("MovingAI map", MovingAi.TryRead(text))
            ?? Found("micromouse text", MazeTextReader.TryRead(text, notes))
            ?? Found("mms num", NumMaze.TryRead(text))
            ?? ("edge list", EdgeListReader.Read(NotForeign(text), start, notes));

        static (string, IParsedWorld)? Found(string format, IParsedWorld? file) => file is null ? null : (format, file);
    }

    // Some of these begin with lines of two words, which would pass for edges.
    private static SourceText NotForeign(SourceText text)
    {
        foreach (Line line in text.Lines().Take(1).Concat(text.Content().Take(1)))
        {
            Match match = Foreign().Match(Encoding.UTF8.GetString(line.Trimmed[..Math.Min(line.Trimmed.Length, 200)]));
            if (match.Groups.Values.Skip(1).FirstOrDefault(group => group.Success) is { } format)
            {
                throw InputErrors.At(line.Number, $"this looks like {format.Name}, which cannot be read. "
                    + "Save the world as maze text, an edge list or GraphML.");
            }
        }

        return text;
    }

    [GeneratedRegex(
        """
        ^(?: (?<DOT>(?:strict\ )?(?:di)?graph\ *(?:\ \w+|"[^"]*")?\ *\{) | (?<GML>graph\ *\[)
           | (?<JSON>[\[{]\ *(?:$|"[^"]*"\ *:|[\[{]))
           | (?<HTML><!doctype\ html|<html) | (?<RTF>\{\\rtf) | (?<NEXUS>\#nexus\b) | (?<Pajek>\*(?:vertices|network)\b)
           | (?<MatrixMarket>%%MatrixMarket) )
        """,
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Foreign();
}
