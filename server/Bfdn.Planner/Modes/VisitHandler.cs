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
internal sealed class VisitHandler(ModeContext context, MissionMode mode)
{
    private readonly Map _map = context.Map;
    private readonly MapCorrector _corrector = new(context.Map, context.Evidence);

    // What the last accepted visit described.
    [NotState]
    private Observation _seen;

    [NotState]
    private int _node;

    /// <summary>Returns false, with nothing changed, for a visit that cannot be true.</summary>
    /// <param name="readWalls">False to take the robot's word for nothing but its place.</param>
    public bool Accept(Session session, Request visit, bool readWalls)
    {
        Agent agent = session.Agent;
        if (visit.OnGrid != ((session.Traits & RobotTraits.Grid) != 0) || (visit.Distance >= 0) != context.Options.KnownDistance
            || (_map.Count > 0 && visit.OnGrid != _map.OnGrid) || (visit.Overflow != Overflow.None && !mode.IsOutOfRange(session)))
        {
            return false;
        }

        if (visit.Blocked)
        {
            return visit.OnGrid && session.State == SessionState.Moving && session.Has(RobotFeatures.ReportsBlocked)
                && !mode.ComesBack(session);
        }

        int wayIn = visit.OnGrid ? WayIn(session) : visit.Entry;
        int portOne = visit.OnGrid && mode.LearnsMap ? session.Memory.SideOfPortOne(wayIn, Ports.GridDegree, onGrid: true) : Compass.South;
        int walls = Compass.Rotate(Ports.SwapWallOrder(visit.Walls), 4 - portOne);
        _seen = new Observation(visit.Degree, wayIn, walls, visit.JunctionId, visit.Distance);
        _node = agent.IsMoving ? mode.Identify(session, visit, _seen) : IdentifyOwnNode(agent);
        if (_node == MapUpdater.Impossible)
        {
            return false;
        }

        if (visit.OnGrid)
        {
            if (session.State != SessionState.Looking)
            {
                BeginReading(session);
            }

            bool drivesOn = session.Has(RobotFeatures.DriveOn);
            agent.Heading = drivesOn ? Compass.Opposite(wayIn) : null;
            for (int readings = drivesOn && visit.ReadTwice ? 2 : 1; readings > 0; readings--)
            {
                context.Walls.Read(session, readWalls ? walls : context.Evidence.Walls(session.Reading.Cell), mode.Occluded(session));
            }
        }

        return true;
    }

    /// <summary>Ends the visit that was last accepted.</summary>
    public void Conclude(Session session, Request visit)
    {
        Agent agent = session.Agent;
        agent.IsLooking = false;
        if (visit.Blocked)
        {
            Block(session);
            return;
        }

        if (visit.OnGrid)
        {
            context.Walls.Commit(session, hasArrived: agent.IsMoving);
            CorrectMap();
            _seen = _seen with { Walls = context.Evidence.Walls(session.Reading.Cell) };
            _node = _map.NodeAt(session.Reading.Cell) is not Map.None and var known ? known : Map.Unexplored;
        }

        if (!session.HasStarted)
        {
            Start(session, visit.OnGrid);
        }
        else if (agent.IsMoving)
        {
            mode.Arrive(session, visit, _node, _seen);
            if (visit.OnGrid && _node == Map.Unexplored && _corrector.Reconnects(agent.Node))
            {
                RedrawMap();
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

        Agent agent = session.Agent;
        int[] unsettled =
            [.. CellSide.Around(_map.Cell(agent.Node)).Where(side => !context.Evidence.IsSettled(side)).Select(side => side.Side)];
        int hidden = unsettled.Length == 0 ? 0 : mode.BeginLook(agent) | (session.Memory.HasMoved ? 1 << agent.WayIn : 0);
        return Array.Exists(unsettled, side => (hidden & (1 << side)) == 0);
    }

    /// <summary>Starts a robot's reading of the cell where its move ends or, with no move in hand, of its own.</summary>
    public void BeginReading(Session session)
    {
        Agent agent = session.Agent;
        (int X, int Y) cell = agent.IsMoving && !mode.ComesBack(session) ? _map.CellBeyond(agent.Node, agent.Exit) : OwnCell(agent);
        session.Reading.Begin(context.Evidence, cell, agent.IsMoving || session.Memory.HasMoved ? WayIn(session) : CellReading.NoSide);
    }

    /// <summary>The side that a robot was driving through, if it has no way to say that it met a wall there.</summary>
    public CellSide? UnreportedWallAhead(Session session)
    {
        Agent agent = session.Agent;
        bool possible = _map.OnGrid && agent.IsMoving && !session.Has(RobotFeatures.ReportsBlocked);
        return possible ? new CellSide(_map.Cell(agent.Node), _map.SideOf(agent.Node, agent.Exit)) : null;
    }

    /// <summary>Takes a side for a wall until it has been read again.</summary>
    public void SuspectWall(Session session, CellSide side)
    {
        context.Walls.Suspect(session, side);
        CorrectMap();
    }

    /// <summary>Draws the map again from the evidence, and starts the strategy on it.</summary>
    public void RedrawMap()
    {
        (int X, int Y)[] cells = [.. context.Agents.Select(OwnCell)];
        _corrector.Redraw(cells);
        foreach (Agent agent in context.Agents)
        {
            agent.Renumber(_map.NodeAt(cells[agent.Index]));
        }

        mode.Restart();
    }

    private (int X, int Y) OwnCell(Agent agent) => _map.Count == 0 ? default : _map.Cell(agent.Node);

    /// <summary>The compass side by which a robot has entered the cell that it now describes.</summary>
    private int WayIn(Session session)
    {
        Agent agent = session.Agent;
        if (!agent.IsMoving)
        {
            return session.Memory.HasMoved ? agent.WayIn : Compass.South;
        }

        int exit = _map.SideOf(agent.Node, agent.Exit);
        return mode.ComesBack(session) ? exit : Compass.Opposite(exit);
    }

    private int IdentifyOwnNode(Agent agent)
    {
        bool possible = _map.Count == 0 ? _seen.Distance <= 0 : mode.Updater.Matches(agent.Node, _seen);
        return possible ? agent.Node : MapUpdater.Impossible;
    }

    private void Start(Session session, bool onGrid)
    {
        if (_map.Count == 0)
        {
            _map.AddRoot(onGrid, _seen);
        }

        session.HasStarted = true;
        session.Agent.Overflow = _seen.Degree > session.MaxDegree ? Overflow.TooWide : Overflow.None;
    }

    /// <summary>The robot keeps its move and tries again, until the wall is believed.</summary>
    private void Block(Session session)
    {
        Agent agent = session.Agent;
        var side = new CellSide(_map.Cell(agent.Node), _map.SideOf(agent.Node, agent.Exit));
        session.Memory.Undo();
        context.Walls.Block(session, side);
        if (context.Evidence.IsWall(side))
        {
            mode.CancelMove(agent);
            context.Walls.MapIsWrong = true;
        }

        CorrectMap();
    }

    private void CorrectMap()
    {
        WallReader walls = context.Walls;
        if (walls.MapIsWrong && mode.LearnsMap)
        {
            RedrawMap();
        }

        if (walls.WallWasMoved && mode.LearnsMap && !_map.KnownDistance)
        {
            _corrector.DoubtWallsRoundCutOffCells();
        }

        walls.MapIsWrong = walls.WallWasMoved = false;
    }
}
