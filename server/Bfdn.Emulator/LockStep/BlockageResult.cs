using Bfdn.Emulator.Scenarios;
using Bfdn.Planner;
using Bfdn.Planner.Modes;
using Bfdn.Worlds;

namespace Bfdn.Emulator.LockStep;

/// <summary>How lost robots left a single-lane mission incomplete, in the world's own names. Robots are numbered from 1.</summary>
/// <param name="Blockers">Each with the node where it lies.</param>
/// <param name="CutOff">The nodes never visited, nearest to the root first.</param>
/// <param name="Trapped">The live robots that cannot get home, each with its node.</param>
public sealed record BlockageResult(
    IReadOnlyList<(int Robot, string Node)> Blockers, IReadOnlyList<string> CutOff, IReadOnlyList<(int Robot, string Node)> Trapped)
{
    /// <summary>The planner says who is in the way, and the referee where they are and what was never reached.</summary>
    public static BlockageResult Of(Blockage blockage, IEmulatedMission mission)
    {
        World world = mission.Setup.World;
        Referee referee = mission.Referee;
        HashSet<string> blockers = [.. blockage.Blockers.Select(blocker => mission.Planner.Sessions[blocker.Robot].Name)];
        return new BlockageResult(
            Robots(index => blockers.Contains(MissionSetup.RobotName(index))),
            [.. Enumerable.Range(0, world.NodeCount).Where(node => !referee.WasVisited(node)).Select(world.Name)],
            Robots(referee.AwayFromHome().ToHashSet().Contains));

        (int, string)[] Robots(Func<int, bool> which) =>
            [.. Enumerable.Range(0, mission.Setup.Robots).Where(which).Select(index => (index + 1, world.Name(referee.Positions[index])))];
    }

    public override string ToString()
    {
        string?[] what =
        [
            CutOff.Count > 0 ? TextList.Some(CutOff, " ") : null,
            Trapped.Count > 0 ? $"the way home of {Some(Trapped)}" : null,
        ];
        return $"{Some(Blockers)} must be lifted out, "
            + $"for {(Blockers.Count == 1 ? "it cuts" : "they cut")} off {string.Join(", and ", what.OfType<string>())}";
    }

    private static string Some(IReadOnlyList<(int Robot, string Node)> robots) =>
        TextList.Some([.. robots.Select(robot => $"robot {robot.Robot} at {robot.Node}")], " and ");
}
