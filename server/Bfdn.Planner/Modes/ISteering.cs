using Bfdn.Planner.Agents;

namespace Bfdn.Planner.Modes;

/// <summary>A source of routes: the strategy's jobs, the planner's own steering, or a timed run. It grants nothing.</summary>
internal interface ISteering
{
    /// <summary>The sides by which a robot should go on from the <see cref="Robot.End"/> of its authority, which is on the map.</summary>
    IEnumerable<int> RouteOf(Robot robot);

    /// <summary>The first move of that route has been added to the robot's authority.</summary>
    void NoteGranted(Robot robot)
    {
    }
}
