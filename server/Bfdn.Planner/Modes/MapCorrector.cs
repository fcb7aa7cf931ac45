using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;

namespace Bfdn.Planner.Modes;

/// <summary>
/// Draws a grid's map again from the evidence, when what is believed of a wall has changed, and says which readings can no longer be
/// relied on. The new tree is one of shortest ways. Cells that are cut off from the root leave the map, unless a robot is among them,
/// and come back if a way opens.
/// </summary>
internal sealed class MapCorrector(Map map, WallEvidence evidence, IReadOnlyList<Robot> robots, MissionMode mode)
{
    /// <summary>Cells that were visited and are not on the map.</summary>
    private readonly HashSet<(int X, int Y)> _dropped = [];

    [NotState]
    private readonly WallNotices _notices = new();

    // What the evidence has shown since the last correction.
    private bool _mapIsWrong;
    private bool _wallWasMoved;

    public event Action<WallNotice>? Noticed;

    /// <summary>What <see cref="Noticed"/> has told of.</summary>
    public WallNotices Notices => _notices;

    /// <summary>A reading contradicts one from before the restart, so the maze may have been rebuilt since.</summary>
    public bool ResumedMapIsWrong { get; private set; }

    public void Tell(WallNotice notice)
    {
        _notices.Add(notice);
        Noticed?.Invoke(notice);
    }

    /// <summary>Notes what a robot's report did to the evidence, for the next <see cref="Correct"/>.</summary>
    public void Note(string robot, CellSide side, WallEvidence.Change change)
    {
        _wallWasMoved |= change.NoLongerCrossed;
        ResumedMapIsWrong |= change.ContradictsResumed;
        if (change.IsWall != change.WasWall && IsOnMap(side))
        {
            _mapIsWrong = true;
            Tell(new WallNotice(WallEvent.Corrected, robot, side, change.IsWall));
        }
    }

    /// <param name="redraw">Draw the map again even if nothing that is believed has changed.</param>
    public void Correct(bool redraw = false)
    {
        if ((redraw || _mapIsWrong) && mode.LearnsMap)
        {
            Redraw();
        }

        if (_wallWasMoved && mode.LearnsMap && !map.KnownDistance)
        {
            DoubtWallsRoundCutOffCells();
        }

        _mapIsWrong = _wallWasMoved = false;
    }

    /// <summary>Keeps robots from driving through a side until it has been read again.</summary>
    public void SuspectWall(string robot, CellSide side)
    {
        Note(robot, side, evidence.Close(side) with { ContradictsResumed = false });
        Correct();
    }

    /// <summary>
    /// A robot that the planner has stopped may have read walls in the wrong cells or, in a single lane, been read as one.
    /// </summary>
    public void DoubtReadings(StopReason reason, bool isSolid)
    {
        ResumedMapIsWrong |= evidence.WasResumed && reason is StopReason.KeptDisagreeing or StopReason.NotAtRoot;
        if (reason == StopReason.KeptDisagreeing || isSolid)
        {
            evidence.DoubtAll();
        }
        else if (reason == StopReason.NotAtRoot)
        {
            // If the root has changed, the robot's second try is believed.
            CellSide.Around((0, 0)).ToList().ForEach(evidence.Doubt);
        }
    }

    /// <summary>Has every side read again.</summary>
    public void ForgetReadings()
    {
        evidence.ForgetAll();
        ResumedMapIsWrong = false;
    }

    /// <summary>Has a cell's sides read again. Returns false unless the map is a grid's and has that cell or one next to it.</summary>
    public bool ForgetReadings((int X, int Y) cell)
    {
        List<CellSide> sides = [.. CellSide.Around(cell).Where(side => mode.LearnsMap && IsOnMap(side))];
        sides.ForEach(evidence.Forget);
        return sides.Count > 0;
    }

    /// <summary>Cells that are cut off stay on the map only for the robots among them.</summary>
    public void DropEmptyCutOffCells()
    {
        if (map.IsSplit && robots.All(robot => map.InTree(robot.Node)))
        {
            Redraw();
        }
    }

    /// <summary>Draws the map again if a new cell opens a way to cells that were cut off.</summary>
    public void Reconnect(int node)
    {
        if ((_dropped.Count > 0 || map.IsSplit) && CellSide.Around(map.Cell(node)).Any(side => !evidence.IsWall(side)
            && (_dropped.Contains(side.Beyond)
                || (map.NodeAt(side.Beyond) is not Map.None and var beside && map.InTree(beside) != map.InTree(node)))))
        {
            Redraw();
        }
    }

    private bool IsOnMap(CellSide side) => map.NodeAt(side.Cell) != Map.None || map.NodeAt(side.Beyond) != Map.None;

    private void Redraw()
    {
        (int X, int Y)[] occupied = [.. robots.Select(robot => robot.Cell)];
        _dropped.UnionWith(Enumerable.Range(1, map.Count - 1).Select(map.Cell));
        map.Clear();
        map.AddRoot(onGrid: true, Believed((0, 0), Compass.South));
        Spread(Map.Root);
        foreach ((int X, int Y) cell in occupied.Where(_dropped.Remove))
        {
            Spread(map.AddCutOff(cell, Believed(cell, Compass.South)));
        }

        foreach (Robot robot in robots)
        {
            robot.Renumber(map.NodeAt(occupied[robot.Index]));
        }

        mode.Restart();
    }

    /// <summary>A wall now stands where robots have driven, so it came from somewhere.</summary>
    private void DoubtWallsRoundCutOffCells()
    {
        HashSet<(int X, int Y)> cutOff = [.. _dropped, .. Enumerable.Range(0, map.Count).Where(node => !map.InTree(node)).Select(map.Cell)];
        foreach (CellSide side in cutOff.SelectMany(CellSide.Around).Where(side => evidence.IsWall(side) && !cutOff.Contains(side.Beyond)))
        {
            evidence.Doubt(side);
        }
    }

    private Observation Believed((int X, int Y) cell, int entry) => new(Ports.GridDegree, entry, evidence.Walls(cell), 0, -1);

    /// <summary>Adds, breadth first, the visited cells that can be reached from the newest node.</summary>
    private void Spread(int first)
    {
        for (int node = first; node < map.Count; node++)
        {
            for (int port = 1; port <= Ports.GridDegree; port++)
            {
                (int X, int Y) cell = map.CellBeyond(node, port);
                if (map.Neighbour(node, port) == Map.Unexplored && _dropped.Remove(cell))
                {
                    map.AddBeyond(node, port, Believed(cell, Compass.Opposite(map.SideOf(node, port))));
                    if (map.InTree(node))
                    {
                        map.Adopt(node, port);
                    }
                }
            }
        }
    }
}
