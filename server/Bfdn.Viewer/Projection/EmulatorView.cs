using Bfdn.Emulator.Bodies;
using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.OnFloor;
using Bfdn.Emulator.Scenarios;
using Bfdn.Planner.Mapping;
using Bfdn.Robot;
using Bfdn.Viewer.Snapshots;
using Bfdn.Worlds;

namespace Bfdn.Viewer.Projection;

/// <summary>An emulated mission between two steps: the planner's map, with the robots as they really are.</summary>
public sealed class EmulatorView(IEmulatedMission mission)
{
    private readonly World _world = mission.Setup.World;
    private readonly bool _tags = mission.Setup.Planner.UsesTags;
    private readonly PlannerView _planner = new(mission.Planner, mission.Setup.World);

    /// <summary>For each robot, its node of the world and the one before that.</summary>
    private readonly (int Now, int Before)[] _steps = new (int, int)[mission.Setup.Robots];
    private RobotView[] _robots = [.. Enumerable.Repeat(RobotView.Unknown, mission.Setup.Robots)];

    public RecordingHeader Header(string title) => _planner.Header(title) with
    {
        Version = mission is FloorMission ? RecordingHeader.CurrentVersion : RecordingHeader.FirstVersion,
        Emulated = true,
        Floor = mission is FloorMission,
        CellMm = (mission as FloorMission)?.Geometry.CellMm,
        Nodes = _world.NodeCount,
        Width = _tags ? null : _world.Grid?.Width,
        Height = _tags ? null : _world.Grid?.Height,
    };

    public Snapshot Look()
    {
        MissionSetup setup = mission.Setup;
        MissionResult? result = mission.Result;
        _planner.Refresh();
        var floor = mission as FloorMission;
        _robots = floor is null
            ? [.. ((LockStepMission)mission).Robots.Select((robot, index) => Robot(index, robot.Firmware, robot.IsDead))]
            : [.. floor.Robots.Select(RobotOnFloor)];
        var soFar = new MissionResult(setup, Problem: null, mission.Referee.Visited, mission.Referee.Rounds, mission.Referee.Moves, []);

        // As in the result, a round in which no one moved counts only once a later round has a move.
        return _planner.Mission(floor?.NowMs ?? soFar.Rounds, _robots) with
        {
            Phase = result switch
            {
                { Complete: true } => Phases.Complete,
                { Complete: false } => Phases.Incomplete,
                null => mission.Planner.Recalled ? Phases.Recalled : Phases.Running,
            },
            Problem = result?.Shortfall ?? "",
            End = result is not null,

            // The emulator stops the clock when the robot is in the goal, and not when the planner hears of that.
            TimedRunMs = PlannerView.Milliseconds(result?.TimedRun?.Seconds),
            Visited = soFar.Visited,
            Moves = soFar.Moves,
            LowerBound = floor is null ? soFar.LowerBound : null,
            Bound = soFar.Bound is { } bound ? (long)Math.Round(bound) : null,
        };
    }

    private RobotView RobotOnFloor(FloorRobot robot, int index)
    {
        RobotView view = Robot(index, robot.Firmware, robot.IsDead);
        return robot.Pose?.FromCorner(mission.Setup.Floor!.Robot.Geometry) is not { } pose ? view : view with
        {
            X = (int)Math.Round(pose.X),
            Y = (int)Math.Round(pose.Y),
            Heading = (int)Math.Round(double.RadiansToDegrees(pose.Heading)),
        };
    }

    private RobotView Robot(int index, Explorer? firmware, bool isDead)
    {
        string name = MissionSetup.RobotName(index);
        int position = mission.Referee.Positions[index];
        RobotView known = mission.Planner.Find(name) is { } session
            ? _planner.Robot(session)
            : new RobotView { Name = name, State = RobotStates.Joining, Link = Links.Heard };
        (int node, int beyond) = _tags ? (known.Node, RobotView.None) : Locate(position, index);
        RobotView view = known with
        {
            Node = node,
            Beyond = beyond,
            Place = _tags ? _world.Name(position) : "",
            State = known.State switch
            {
                _ when isDead => RobotStates.Dead,
                _ when !mission.Referee.IsLive(index) => RobotStates.Stranded,
                _ when firmware is { Stalled: true } && !_tags => RobotStates.Stalled,
                RobotStates.Invited when mission.Referee.IsOnFloor(index) => RobotStates.Joining,
                not RobotStates.Invited when !mission.Referee.IsOnFloor(index) => RobotStates.Queued,
                _ => known.State,
            },
        };
        return firmware?.Memory is not { } memory ? view : view with
        {
            MaxDegree = memory.MaxDegree,
            MaxDepth = memory.MaxDepth,
            Depth = memory.Depth,
            AnchorDepth = memory.AnchorDepth,
            HasReport = memory.HasReport,
            Register = _robots[index].Share(EmulatedRobot.RegisterOf(firmware)),
        };
    }

    /// <summary>A robot reports a new node in the next round, if it lives. Until then it is beyond the node that it left.</summary>
    private (int Node, int Beyond) Locate(int position, int index)
    {
        _steps[index] = position == _steps[index].Now ? _steps[index] : (position, _steps[index].Now);
        if (OnMap(position) is not Map.None and var node)
        {
            return (node, RobotView.None);
        }

        // One that was carried back can leave the root in the same round.
        foreach (int left in (int[])[_steps[index].Before, World.Root])
        {
            for (int side = 0; side < _world.Sides(position) && OnMap(left) != Map.None; side++)
            {
                if (_world.Neighbour(position, side) == left)
                {
                    return (OnMap(left), _world.BackSide(position, side));
                }
            }
        }

        return (_robots[index].Node, RobotView.None);
    }

    private int OnMap(int position)
    {
        if (_world.Grid is null)
        {
            return mission.Planner.Map.NodeWithId(_world.JunctionId(position));
        }

        Cell cell = _world.CellOf(position);
        Cell root = _world.CellOf(World.Root);
        return mission.Planner.Map.NodeAt(cell.X - root.X, cell.Y - root.Y);
    }
}
