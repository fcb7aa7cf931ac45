using Bfdn.Emulator.Bodies;
using Bfdn.Protocol;
using Bfdn.Robot;
using Bfdn.Worlds;

namespace Bfdn.Emulator.Mms;

/// <summary>
/// The mouse in mms, as a robot's body. mms charges for every command that moves, so the body remembers the sides that it has
/// seen, and saves up the cells of a straight until it has to turn or to look.
/// </summary>
internal sealed class MmsBody(MmsLink mms, GridMaze seen, IReadOnlySet<Cell> goals, MmsScore score) : IBody
{
    /// <summary>By quarter turns clockwise from the mouse's heading.</summary>
    private static readonly string[] Sensors = ["wallFront", "wallRight", "wallBack", "wallLeft"];

    /// <summary>The cells whose sides have all been seen. Their gaps are open in the maze.</summary>
    private readonly HashSet<Cell> _visited = [];

    /// <summary>Where the mouse stands in mms. It is <see cref="_savedUp"/> cells behind <see cref="Cell"/>.</summary>
    private Cell _shownAt;
    private int _savedUp;
    private int _heading = Compass.North;

    public Cell Cell { get; private set; }

    public int Node => seen.IndexOf(Cell);

    public string? Trouble { get; private set; }

    public void Sense(Surroundings here)
    {
        bool isNew = _visited.Add(Cell);
        int walls = 0;
        for (int side = 0; side < Ports.GridDegree; side++)
        {
            if (isNew)
            {
                Look(side);
            }

            walls |= seen.IsOpen(Cell, side) ? 0 : 1 << side;
        }

        here.Walls = Compass.Rotate(walls, Compass.Opposite(_heading));
    }

    public bool Move(int turn)
    {
        int side = (Compass.Opposite(_heading) + turn) & 3;
        if (side != _heading)
        {
            Stop();
        }

        while (side != _heading && Trouble is null)
        {
            bool left = ((side - _heading) & 3) == 3;
            mms.Do(left ? "turnLeft" : "turnRight");
            score.Turn();
            _heading = (_heading + (left ? 3 : 1)) & 3;
        }

        Cell = Cell.Step(side);
        _savedUp++;
        if (goals.Contains(Cell) && (score.IsInRun || _shownAt == default))
        {
            // A move that passes through the goal does not end a run.
            Stop();
        }

        return true;
    }

    public void PlaceAtRoot()
    {
        Cell = _shownAt = default;
        _savedUp = 0;
        _heading = Compass.North;
    }

    /// <summary>Drives the cells that are saved up.</summary>
    public void Stop()
    {
        if (_savedUp == 0 || Trouble is not null)
        {
            return;
        }

        if (!mms.Do(_savedUp == 1 ? "moveForward" : $"moveForward {_savedUp}"))
        {
            Trouble = $"crashed between {_shownAt} and {Cell}, where it had seen no wall";
            return;
        }

        score.Move(_savedUp, fromStart: _shownAt == default, toGoal: goals.Contains(Cell));
        _shownAt = Cell;
        _savedUp = 0;
    }

    /// <summary>Reads a side unless it is the outer wall or was seen from beyond, and draws it if it is a wall.</summary>
    private void Look(int side)
    {
        Cell beyond = Cell.Step(side);
        if (_visited.Contains(beyond))
        {
            return;
        }

        if (seen.Contains(beyond))
        {
            Stop();
            if (!mms.AskWhether(Sensors[(side - _heading) & 3]))
            {
                seen.Open(Cell, side);
                return;
            }
        }

        mms.Tell($"setWall {Cell.X} {Cell.Y} {"nesw"[side]}");
    }
}
