using Bfdn.Emulator;
using Bfdn.Emulator.Physical;
using Bfdn.MuJoCo;
using Bfdn.Protocol;
using Bfdn.Robot.Motion;
using Bfdn.Worlds;

namespace Bfdn.Floors;

/// <summary>The motion code alone, on an emulated board, in a lane that is walled to fit a route of which every move is granted.</summary>
/// <param name="Moves">One letter for each move: A ahead, L left, R right, B back. The robot starts facing north.</param>
/// <param name="Seed">Draws the robot's errors, at noise 1, and its late steps.</param>
internal sealed record FixedRoute(string Moves, int Seed)
{
    /// <summary>As long as a stuck transfer takes. The motor watchdog stops the wheels long before.</summary>
    private const int BlockMs = 1000;

    private const int MostSteps = 100_000;

    public int ControlMs { get; init; } = 35;

    public bool InMuJoCo { get; init; }

    /// <summary>The runtime blocks in the step with this number, counted from the first move.</summary>
    public int BlockedStep { get; init; } = -1;

    /// <summary>
    /// What blocks is the first reading of a sensor from that step on, which then fails. Otherwise it is a collection at the start
    /// of the step, of which the firmware learns only in the next.
    /// </summary>
    public bool BusSticks { get; init; }

    /// <summary>The moves after so many are never granted.</summary>
    public int Granted { get; init; } = int.MaxValue;

    /// <summary>Called after each step, with the true pose.</summary>
    public Action<MotionController, Pose>? Watch { get; init; }

    /// <summary>Drives until the robot is at rest.</summary>
    public RouteResult Drive()
    {
        (GridMaze maze, List<Cell> cells, List<int> sides) = Lay();
        var floor = new Floor(maze);
        var noise = new Noise(1, Seed);
        using MuJoCoChassis? simulated = InMuJoCo ? new MuJoCoChassis(maze, noise, others: 0) : null;
        Chassis? disc = InMuJoCo ? null : new Chassis(floor, cells[0], noise);
        simulated?.PutDown(cells[0]);
        IFloorChassis chassis = (IFloorChassis?)simulated ?? disc!;
        double leastMm = double.MaxValue;
        var board = new BoardModel(chassis, noise, ControlMs, ms =>
        {
            for (; ms > 0; ms -= 5)
            {
                simulated?.Advance(Math.Min(ms, 5));
                disc?.Advance(Math.Min(ms, 5));
                Pose at = chassis.Pose!.Value;
                leastMm = Math.Min(leastMm, chassis.HasTouched ? 0 : floor.Clearance(at.X, at.Y) - Geometry.Reference.RadiusMm);
            }
        });
        var bus = new StickyBus(board);
        var motion = new MotionController(bus, new Calibration(), new StepTimer());
        for (motion.Scan(amongRobots: true); motion.IsBusy;)
        {
            motion.Step(board.BeginStep(), hold: false);
        }

        int granted = Math.Min(Granted, Moves.Length);
        List<(long Ms, Pose Pose)> passes = [];
        (int given, int steps, long nowMs) = (0, 0, 0);
        while ((given < granted || motion.IsUnderWay) && motion.Fault == Fault.None && steps < MostSteps)
        {
            if (given < granted && (!motion.IsBusy || motion.CanTakeNextMove))
            {
                motion.DriveOn(TurnOf(Moves[given]), Gaps(maze, cells[given], sides[given]), RunOn.None);
                given++;
            }

            int elapsedMs = board.BeginStep();
            bus.Sticks |= BusSticks && steps == BlockedStep;
            board.Block(steps++ == BlockedStep && !BusSticks ? BlockMs : 0);
            nowMs += elapsedMs;
            motion.Step(elapsedMs, hold: false);
            Watch?.Invoke(motion, chassis.Pose!.Value);
            if (motion.TakePassedCell())
            {
                passes.Add((nowMs, chassis.Pose!.Value));
            }
        }

        return new RouteResult(motion.Fault, Math.Max(0, leastMm), steps, cells, passes, chassis.Pose!.Value);
    }

    private static int TurnOf(char move) => "BLAR".IndexOf(move, StringComparison.Ordinal);

    private static KnownGaps Gaps(GridMaze maze, Cell from, int side)
    {
        KnownGaps If(Cell cell, int quarters, KnownGaps gap) => maze.IsOpen(cell, (side + quarters) & 3) ? gap : KnownGaps.None;
        Cell to = from.Step(side);
        return If(to, 3, KnownGaps.Left) | If(to, 0, KnownGaps.Ahead) | If(to, 1, KnownGaps.Right)
            | If(from, 3, KnownGaps.LeftAtStart) | If(from, 1, KnownGaps.RightAtStart);
    }

    /// <summary>The smallest maze that holds the route, the cells from the start on, and the compass side of each move.</summary>
    private (GridMaze Maze, List<Cell> Cells, List<int> Sides) Lay()
    {
        List<Cell> cells = [default];
        List<int> sides = [];
        foreach (char move in Moves)
        {
            sides.Add((sides.LastOrDefault(Compass.North) + TurnOf(move) + 2) & 3);
            cells.Add(cells[^1].Step(sides[^1]));
        }

        (int west, int south) = (cells.Min(cell => cell.X), cells.Min(cell => cell.Y));
        cells = cells.ConvertAll(cell => new Cell(cell.X - west, cell.Y - south));
        var maze = new GridMaze(cells.Max(cell => cell.X) + 1, cells.Max(cell => cell.Y) + 1);
        for (int move = 0; move < sides.Count; move++)
        {
            maze.Open(cells[move], sides[move]);
        }

        return (maze, cells, sides);
    }

    private sealed class StickyBus(BoardModel board) : IChassis
    {
        public bool Sticks { get; set; }

        public int LeftTicks => board.LeftTicks;

        public int RightTicks => board.RightTicks;

        public int ReadRange(int sensor)
        {
            if (!Sticks)
            {
                return board.ReadRange(sensor);
            }

            Sticks = false;
            board.Block(BlockMs);
            return Sensor.BusError;
        }

        public void SetDuty(float left, float right) => board.SetDuty(left, right);
    }
}

/// <param name="Fault">Why the robot stopped early, if it did.</param>
/// <param name="LeastClearanceMm">0 after a touch.</param>
/// <param name="Steps">The control steps from the first move on.</param>
/// <param name="Cells">Those of the whole route, the start first.</param>
/// <param name="Passes">When the robot counted each cell as passed, and where it truly was.</param>
/// <param name="End">Where it came to rest.</param>
internal sealed record RouteResult(
    Fault Fault, double LeastClearanceMm, int Steps, List<Cell> Cells, List<(long Ms, Pose Pose)> Passes, Pose End)
{
    /// <summary>The mean time of a cell, from the second that was passed to the last.</summary>
    public double SecondsPerCell => (Passes[^1].Ms - Passes[1].Ms) / 1000.0 / (Passes.Count - 2);
}
