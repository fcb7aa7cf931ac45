using Bfdn.Planner.Mapping;
using Bfdn.Planner.Modes;
using Bfdn.Protocol;

namespace Bfdn.Planner.Missions;

/// <param name="Holds">It is in one of these nodes, or between them.</param>
public sealed record BlockerStatus(string Name, IReadOnlyList<string> Holds);

/// <summary>The <see cref="Blockage"/> of a single-lane mission, as its status gives it.</summary>
/// <param name="NodesCutOff">Visited nodes that cannot be reached from the root, those that obstacles hold included.</param>
/// <param name="OpeningsCutOff">Unexplored openings that no robot from the root can take.</param>
/// <param name="Trapped">Live robots that cannot get home.</param>
/// <param name="DoubtfulWalls">Walls on the map that may have been a robot.</param>
public sealed record BlockageStatus(
    IReadOnlyList<BlockerStatus> Robots, int NodesCutOff, int OpeningsCutOff, IReadOnlyList<string> Trapped, int DoubtfulWalls)
{
    /// <summary>Null with no obstacle, and while some robot may be anywhere, for then no list of cells would be true.</summary>
    public static BlockageStatus? Of(MissionPlanner planner) =>
        planner.Unlocated.Any() || planner.Mode.FindBlockage() is not { } blockage ? null : new(
            [.. blockage.Blockers.Select(blocker =>
                new BlockerStatus(planner.Sessions[blocker.Robot].Name, [.. blocker.Holds.Select(at => Name(planner.Map, at))]))],
            blockage.CutOff.Count,
            blockage.Unexplored.Count,
            [.. blockage.Trapped.Select(robot => planner.Sessions[robot].Name)],
            blockage.UncertainWalls);

    public override string ToString() =>
        $"{TextList.Some([.. Robots.Select(robot => $"{robot.Name} (at {string.Join(" or ", robot.Holds)})")], ", ")} "
        + $"{(Robots.Count == 1 ? "cuts" : "cut")} off {NodesCutOff:N0} visited node(s) and {OpeningsCutOff:N0} opening(s)"
        + (Trapped.Count > 0 ? $", and the way home of {TextList.Some(Trapped, ", ")}" : "");

    private static string Name(Map map, Location at)
    {
        if (at.Port == Ports.None)
        {
            return map.NameOf(at.Node);
        }

        return map.OnGrid
            ? $"{map.CellBeyond(at.Node, at.Port).X},{map.CellBeyond(at.Node, at.Port).Y}"
            : $"beyond edge {map.SideOf(at.Node, at.Port)} of {map.NameOf(at.Node)}";
    }
}
