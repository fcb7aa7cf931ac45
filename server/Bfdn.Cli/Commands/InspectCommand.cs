using System.CommandLine;
using System.Text.Json.Nodes;
using Bfdn.Cli.Options;
using Bfdn.Emulator.Bodies;
using Bfdn.Viewer.Pictures;
using Bfdn.Worlds;
using Bfdn.Worlds.Formats;

namespace Bfdn.Cli.Commands;

/// <summary>bfdn inspect: shows how a file was understood, before any robot runs on it.</summary>
internal sealed class InspectCommand : Command
{
    public InspectCommand(Terminal terminal)
        : base("inspect", "Draw a world and tell its format, size, loops, depth and the robot memory it needs.\n"
            + "Example: bfdn inspect maze.txt")
    {
        var world = new WorldOptions(required: true);
        Option<bool> json = OptionFactory.Flag("--json", "Print the figures as one JSON object, without the picture.");
        world.AddTo(this);
        Options.Add(json);
        SetAction(parsed =>
        {
            LoadedWorld loaded = world.Load(parsed, terminal);
            terminal.Out.Write(parsed.GetValue(json)
                ? Json(loaded)
                : Picture(loaded.World, terminal.RichOut().Profile.Width) + Summary(loaded));
            return ExitCode.Complete;
        });
    }

    private static string Json(LoadedWorld loaded) => new JsonObject
    {
        ["format"] = loaded.Format,
        ["width"] = loaded.World.Grid?.Width,
        ["height"] = loaded.World.Grid?.Height,
        ["root"] = loaded.World.Name(World.Root),
        ["nodes"] = loaded.World.NodeCount,
        ["edges"] = loaded.World.EdgeCount,
        ["depth"] = loaded.World.Depth,
        ["loops"] = loaded.World.Loops,
        ["unreachable"] = loaded.Unreachable,
        ["maxDegree"] = loaded.World.MaxSides,
        ["maxDepth"] = loaded.World.SafeDepth,
        ["robotMemoryBits"] = Capacity.For(loaded.World).Bits,
    }.ToJsonString() + "\n";

    private static string Picture(World world, int columns)
    {
        if (world.Grid is not { } maze)
        {
            return TreePicture.Draw(world);
        }

        return MazePicture.Columns(maze) <= columns && maze.Height <= MazePicture.TallestMaze
            ? MazePicture.Draw(maze, world.CellOf(World.Root), world.ReachableCells())
            : "The maze is too large to draw here; 'bfdn convert WORLD' prints it as text.\n";
    }

    private static string Summary(LoadedWorld loaded)
    {
        World world = loaded.World;
        string units = world.Grid is null ? "nodes" : "cells";
        long bits = Capacity.For(world).Bits;
        (string Label, string? Value)[] rows =
        [
            ("Format", loaded.Format),
            ("Grid", world.Grid is { } grid ? $"{grid.Width} × {grid.Height}" : null),
            ("Blocked cells", loaded.Obstacles > 0 ? $"{loaded.Obstacles:N0}" : null),
            ("Root", world.Name(World.Root)),
            ($"Reachable {units}", $"{world.NodeCount:N0}"),
            ($"Unreachable {units}", $"{loaded.Unreachable:N0}"),
            ("Edges", $"{world.EdgeCount:N0}"),
            ("Loops", world.Loops == 0 ? "0 (a tree)" : $"{world.Loops:N0}"),
            ("Depth", $"{world.Depth:N0} (the greatest distance from the root)"),
            ("Robot memory", $"{bits:N0} bits, {(bits + 7) / 8:N0} byte{(bits > 8 ? "s" : "")} "
                + $"(Δ = {world.MaxSides:N0}, D = {world.SafeDepth:N0}"
                + (world.Loops == 0 ? ")" : $": among loops a route can cross all {units})")),
        ];
        return string.Concat(rows.Where(row => row.Value is not null).Select(row => $"{row.Label,-19}{row.Value}\n"));
    }
}
