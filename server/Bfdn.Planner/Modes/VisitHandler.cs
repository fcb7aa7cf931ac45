using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;

namespace Bfdn.Planner.Modes;

/// <summary>
/// Takes a robot's visit in two steps. <see cref="Accept"/> checks it and notes the walls that it reports. The robot may then
/// be told to look again, any number of times. <see cref="Conclude"/> makes evidence of all that it read, corrects the map
/// if need be, and ends its move. Off a grid there are no walls, and the second step follows the first at once.
/// </summary>
internal sealed class VisitHandler(ModeContext context, MissionMode mode, WallReader reader, MapCorrector corrector)
{
    private readonly Map _map = context.Map;

    // What the last accepted visit described.
    [NotState]
    private Observation _seen;

    [NotState]
    private int _node;

    /// <summary>Returns false, with nothing changed, for a visit that cannot be true.</summary>
    /// <param name="readWalls">False to take the robot's word for nothing but its place.</param>
    public bool Accept(Session session, Request visit, bool readWalls)
    {
        Robot robot = session.Robot;
        if (visit.OnGrid != ((session.Traits & RobotTraits.Grid) != 0) || (visit.Distance >= 0) != context.Options.KnownDistance
            || (_map.Count > 0 && visit.OnGrid != _map.OnGrid) || (visit.Overflow != Overflow.None && !mode.IsOutOfRange(session)))
        {
            return false;
        }

        // It may have passed cells since it was last heard. The last move that it counts is the one that this visit ends.
        if (session.Exchange == Exchange.Moving && (visit.Granted > 0 || session.Memory.Granted > 0))
        {
            int passed = visit.Blocked ? visit.Made : visit.Made - 1;
            if (passed < session.Memory.Depth - 1 || passed >= session.Memory.Granted)
            {
                return false;
            }

            PassCells(session, passed);
        }

        session.Reading.DoubtsCount |= visit.DoubtsCount;
        if (visit.Blocked)
        {
            return visit.OnGrid && session.Exchange == Exchange.Moving && session.Has(RobotFeatures.ReportsBlocked)
                && !mode.ComesBack(session);
        }

        int wayIn = visit.OnGrid ? WayIn(session) : visit.Entry;
        int portOne = visit.OnGrid && mode.LearnsMap ? session.Memory.SideOfPortOne(wayIn, Ports.GridDegree, onGrid: true) : Compass.South;
        int walls = Compass.Rotate(Ports.SwapWallOrder(visit.Walls), 4 - portOne);
        _seen = new Observation(visit.Degree, wayIn, walls, visit.JunctionId, visit.Distance);
        _node = robot.IsMoving ? mode.Identify(session, visit, _seen) : IdentifyOwnNode(robot);
        if (_node == MapUpdater.Impossible)
        {
            return false;
        }

        bool maySkip = visit.OnGrid && _node >= 0 && session.Exchange == Exchange.Moving && mode.LearnsMap && !context.Options.RootIsCell;
        if (visit.OnGrid && !(maySkip && reader.TrySkip(session, _map.Cell(_node), wayIn, walls)))
        {
            if (session.Exchange != Exchange.Looking)
            {
                BeginReading(session);
            }

            bool drivesOn = session.Has(RobotFeatures.DriveOn);
            robot.Heading = drivesOn ? Compass.Opposite(wayIn) : null;
            walls = readWalls ? walls : context.Evidence.Walls(session.Reading.Cell);
            for (int reading = 0; reading < (drivesOn && visit.ReadTwice ? 2 : 1); reading++)
            {
                reader.Read(session, walls, mode.Occluded(session), isRepeat: reading > 0);
            }
        }

        return true;
    }

    /// <summary>A robot has made so many moves of its route without a visit. Returns whether that is news.</summary>
    public bool PassCells(Session session, int made)
    {
        Robot robot = session.Robot;
        bool isNews = made >= session.Memory.Depth && made < session.Memory.Granted;
        while (isNews && made >= session.Memory.Depth)
        {
            reader.Pass(session, new CellSide(robot.Cell, _map.SideOf(robot.Node, robot.Exit)));
            corrector.Correct();
            session.Memory.Pass();
            robot.RouteRoom--;
            mode.Pass(robot);
        }

        return isNews;
    }

    /// <summary>Ends the visit that was last accepted.</summary>
    public void Conclude(Session session, Request visit)
    {
        Robot robot = session.Robot;
        if (visit.Blocked)
        {
            Block(session);
            return;
        }

        if (visit.OnGrid && !session.Reading.IsNoNews)
        {
            reader.Commit(session, hasArrived: robot.IsMoving);
            corrector.Correct();
            _seen = _seen with { Walls = context.Evidence.Walls(session.Reading.Cell) };
            _node = _map.NodeAt(session.Reading.Cell) is not Map.None and var known ? known : Map.Unexplored;
        }

        if (!session.HasStarted)
        {
            Start(session, visit.OnGrid);
        }
        else if (robot.IsMoving)
        {
            mode.Arrive(session, visit, _node, _seen);
            if (visit.OnGrid && _node == Map.Unexplored)
            {
                corrector.Reconnect(robot.Node);
            }
        }
    }

    /// <summary>Whether a robot that stands waiting could settle a side of its cell by looking again.</summary>
    public bool CouldSettleOwnCell(Session session)
    {
        if (context.Evidence.Unsettled.Count == 0 || !session.Has(RobotFeatures.Look))
        {
            return false;
        }

        Robot robot = session.Robot;
        int unsettled = 0;
        for (int side = 0; side < Ports.GridDegree; side++)
        {
            // A lambda here would be allocated for every move of every mission.
            unsettled |= context.Evidence.IsSettled(new CellSide(_map.Cell(robot.Node), side)) ? 0 : 1 << side;
        }

        return unsettled != 0 && (unsettled & ~(mode.BeginLook(robot) | (session.Memory.HasMoved ? 1 << robot.WayIn : 0))) != 0;
    }

    /// <summary>Starts a robot's reading of the cell where its move ends or, with no move in hand, of its own.</summary>
    public void BeginReading(Session session)
    {
        Robot robot = session.Robot;
        (int X, int Y) cell = robot.IsMoving && !mode.ComesBack(session) ? _map.CellBeyond(robot.Node, robot.Exit) : robot.Cell;
        session.Reading.Begin(context.Evidence, cell, robot.IsMoving || session.Memory.HasMoved ? WayIn(session) : CellReading.NoSide);
    }

    /// <summary>The side that a robot was driving through, if it has no way to say that it met a wall there.</summary>
    public CellSide? UnreportedWallAhead(Session session)
    {
        Robot robot = session.Robot;
        bool possible = _map.OnGrid && robot.IsMoving && !session.Has(RobotFeatures.ReportsBlocked);
        return possible ? new CellSide(_map.Cell(robot.Node), _map.SideOf(robot.Node, robot.Exit)) : null;
    }

    /// <summary>The compass side by which a robot has entered the cell that it now describes.</summary>
    private int WayIn(Session session)
    {
        Robot robot = session.Robot;
        if (!robot.IsMoving)
        {
            return session.Memory.HasMoved ? robot.WayIn : Compass.South;
        }

        int exit = _map.SideOf(robot.Node, robot.Exit);
        return mode.ComesBack(session) ? exit : Compass.Opposite(exit);
    }

    private int IdentifyOwnNode(Robot robot)
    {
        bool possible = _map.Count == 0 ? _seen.Distance <= 0 : mode.Updater.Matches(robot.Node, _seen);
        return possible ? robot.Node : MapUpdater.Impossible;
    }

    private void Start(Session session, bool onGrid)
    {
        if (_map.Count == 0)
        {
            _map.AddRoot(onGrid, _seen);
        }

        session.HasStarted = true;
        session.Robot.Overflow = _seen.Degree > session.MaxDegree ? Overflow.TooWide : Overflow.None;
    }

    /// <summary>The robot keeps its move and tries again, until the wall is believed.</summary>
    private void Block(Session session)
    {
        Robot robot = session.Robot;
        var side = new CellSide(_map.Cell(robot.Node), _map.SideOf(robot.Node, robot.Exit));
        session.Memory.Undo();
        reader.Block(session, side);
        bool isWall = context.Evidence.IsWall(side);
        if (isWall)
        {
            mode.CancelMove(robot);
        }

        corrector.Correct(redraw: isWall);
    }
}
