using Bfdn.Emulator.Bodies;
using Bfdn.Emulator.Incidents;
using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.OnFloor;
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
    private readonly IncidentLog _incidents = new(mission is FloorMission ? mission.Setup.World.CellOf(World.Root) : default);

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
        _planner.Refresh();
        var floor = mission as FloorMission;
        _robots = floor is null
            ? [.. ((LockStepMission)mission).Robots.Select((robot, index) => Robot(index, robot.Firmware))]
            : [.. floor.Robots.Select(RobotOnFloor)];
        foreach (TakenBox box in floor?.Boxes.Skip(_incidents.Count).ToList() ?? [])
        {
            _incidents.Add(box);
        }

        return _planner.Mission(floor?.NowMs ?? mission.Referee.Rounds, _robots, Summariser.Of(mission)) with
        {
            End = mission.Result is not null,
            Incidents = _incidents.Take(mission.Planner.Map, wait: true),
            Visited = mission.Referee.Visited,
            Moves = mission.Referee.Moves,
        };
    }

    private RobotView RobotOnFloor(FloorRobot robot, int index)
    {
        RobotView view = Robot(index, robot.Firmware);
        return robot.Pose?.FromCorner(mission.Setup.Floor!.Robot.Geometry) is not { } pose ? view : view with
        {
            X = (int)Math.Round(pose.X),
            Y = (int)Math.Round(pose.Y),
            Heading = (int)Math.Round(double.RadiansToDegrees(pose.Heading)),
        };
    }

    private RobotView Robot(int index, Explorer? firmware)
    {
        RobotView standing = RobotStanding.Of(mission, index);
        int position = mission.Referee.Positions[index];
        RobotView known = mission.Planner.Find(standing.Name) is { } session ? _planner.Robot(session) : standing;
        (int node, int beyond) = _tags ? (known.Node, RobotView.None) : Locate(position, index);
        RobotView view = known with
        {
            Node = node,
            Beyond = beyond,
            Place = _tags ? _world.Name(position) : "",
            State = standing.State,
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
