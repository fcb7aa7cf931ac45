using Bfdn.Planner.Charting;
using Bfdn.Planner.Traffic;
using Bfdn.Protocol;

namespace Bfdn.Planner.Hosting;

/// <param name="Holds">It is in one of these nodes, or between them.</param>
internal sealed record BlockerStatus(string Name, IReadOnlyList<string> Holds);

/// <summary>The <see cref="Blockage"/> of a single-lane mission, as its status gives it.</summary>
/// <param name="NodesCutOff">Visited nodes that cannot be reached from the root, those that lost robots hold included.</param>
/// <param name="OpeningsCutOff">Unexplored openings that no robot from the root can take.</param>
/// <param name="Trapped">Live robots that cannot get home.</param>
/// <param name="DoubtfulWalls">Walls on the map that may have been a robot.</param>
internal sealed record BlockageStatus(
    IReadOnlyList<BlockerStatus> Robots, int NodesCutOff, int OpeningsCutOff, IReadOnlyList<string> Trapped, int DoubtfulWalls)
{
    public static BlockageStatus? Of(MissionPlanner planner) => planner.Lane?.FindBlockage() is not { } blockage ? null : new(
        [.. blockage.Blockers.Select(blocker =>
            new BlockerStatus(planner.Sessions[blocker.Robot].Name, [.. blocker.Holds.Select(spot => Name(planner.Chart, spot))]))],
        blockage.CutOff.Count,
        blockage.Unexplored.Count,
        [.. blockage.Trapped.Select(robot => planner.Sessions[robot].Name)],
        blockage.Doubts);

    public override string ToString() =>
        $"{Listing.Some([.. Robots.Select(robot => $"{robot.Name} (at {string.Join(" or ", robot.Holds)})")], ", ")} "
        + $"{(Robots.Count == 1 ? "cuts" : "cut")} off {NodesCutOff:N0} visited node(s) and {OpeningsCutOff:N0} opening(s)"
        + (Trapped.Count > 0 ? $", and the way home of {Listing.Some(Trapped, ", ")}" : "");

    private static string Name(Chart chart, Spot spot) =>
        spot.Port == Ports.None ? MissionStatus.Name(chart, spot.Node)
        : chart.OnGrid ? $"{chart.CellBeyond(spot.Node, spot.Port).X},{chart.CellBeyond(spot.Node, spot.Port).Y}"
        : $"beyond edge {chart.SideOf(spot.Node, spot.Port)} of {chart.JunctionId(spot.Node)}";
}
