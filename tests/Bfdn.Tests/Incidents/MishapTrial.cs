using Bfdn.Emulator.Incidents;
using Bfdn.Emulator.OnFloor;
using Bfdn.Emulator.Physical;
using Bfdn.Emulator.Scenarios;
using Bfdn.Planner;
using Bfdn.Protocol;
using Bfdn.Robot.Motion;
using Bfdn.Worlds;
using Bfdn.Worlds.Api;

namespace Bfdn.Tests.Incidents;

/// <summary>One robot in a random maze, whose body goes wrong in a given way at a random time. The benchmarks use it too.</summary>
internal sealed class MishapTrial : IChassis
{
    private const int PatienceMs = 90_000;

    private readonly SeededRandom _random;
    private readonly FloorMission _mission;
    private readonly Chassis _chassis;
    private BoardModel _board = null!;
    private Action? _eachStep;
    private (int Sensor, int Gives)? _dropout;

    private MishapTrial(int seed, double noise)
    {
        _random = new SeededRandom(seed);
        IChassis Wrap(int robot, IChassis board)
        {
            _board = (BoardModel)board;
            return this;
        }

        _mission = new FloorMission(new MissionSetup(WorldFactory.Maze(8, 8, loops: seed % 3 * 3, seed: seed), 1)
        {
            Planner = new MissionOptions { Strategy = "frontier", Seed = seed },
            Floor = new FloorSettings(noise, ControlMs: 35, StopInCells: seed % 4 == 0) { WrapChassis = Wrap },
        });
        _chassis = (Chassis)_mission.Robots[0].Chassis;
    }

    public int LeftTicks => _board.LeftTicks;

    public int RightTicks => _board.RightTicks;

    /// <summary>The first incident after the mishap, or null if the robot gets by. With no cause, its box is asked for.</summary>
    public static Incident? Run(Cause cause, int seed, double noise = 1)
    {
        var trial = new MishapTrial(seed, noise);
        var mission = trial._mission;
        var onsetMs = trial.Between(10_000, 30_000);
        trial.PlayWhile(() => mission.NowMs < onsetMs);
        if (mission.Boxes.Count == 0)
        {
            trial.Inject(cause);
            trial.PlayWhile(() => mission.NowMs < onsetMs + PatienceMs);
        }
        else if (cause != Cause.None)
        {
            return null;
        }

        var root = mission.Setup.World.CellOf(World.Root);
        return mission.Boxes is [var box, ..] ? Incident.Of(1, box, root) : null;
    }

    public int ReadRange(int sensor)
    {
        var mm = _board.ReadRange(sensor);
        return _dropout is var (lost, gives) && lost == sensor && (mm >= 0 || gives == Sensor.BusError) ? gives : mm;
    }

    public void SetDuty(float left, float right)
    {
        _eachStep?.Invoke();
        _board.SetDuty(left, right);
    }

    private double Between(double least, double most) => least + ((most - least) * _random.NextDouble());

    private void PlayWhile(Func<bool> condition)
    {
        while (condition() && _mission.Result is null && _mission.Boxes.Count == 0)
        {
            _mission.Step();
        }
    }

    private void Inject(Cause cause)
    {
        Motor[] wheels = _random.Next(3) is < 2 and var one ? [_chassis.Motors[one]] : _chassis.Motors;
        switch (cause)
        {
            case Cause.LateStep:
                // From a few long pauses to every step.
                var (share, longestMs) = (Between(0.1, 1), Between(250, 1000));
                _eachStep = () => _board.Block(_random.NextDouble() < share ? (int)Between(150, longestMs) : 0);
                break;
            case Cause.Sensor:
                int[] failures = [Sensor.NoSample, Sensor.BusError, Sensor.NoTarget];
                _dropout = (_random.Next(Sensor.Count), failures[_random.Next(failures.Length)]);
                break;
            case Cause.Stall:
                Array.ForEach(wheels, wheel => wheel.Supply = 0);
                break;
            case Cause.Slip:
                var grip = Between(0, 0.7);
                Array.ForEach(wheels, wheel => wheel.Grip = grip);
                break;
            case Cause.Battery:
                Sag(toVolts: Between(3.1, 4.5), voltsPerMs: Between(0.3, 2) / 1000);
                break;
            case Cause.Wall:
                RaiseWall();
                break;
            default:
                _mission.Planner.Command("1", RobotCommand.BlackBox);
                break;
        }
    }

    /// <summary>The motors' regulator holds them at full strength down to 6.3 V, and gives them nothing at 3 V.</summary>
    private void Sag(double toVolts, double voltsPerMs)
    {
        var (fromVolts, fromMs) = (_board.BatteryVolts, _mission.NowMs);
        _eachStep = () =>
        {
            _board.BatteryVolts = Math.Max(toVolts, fromVolts - (voltsPerMs * (_mission.NowMs - fromMs)));
            Array.ForEach(_chassis.Motors, motor => motor.Supply = Math.Min(1, (_board.BatteryVolts - 3) / 3.3));
        };
    }

    /// <summary>Closes the gap that the robot is driving at. It would read an earlier wall, and the map would be corrected.</summary>
    private void RaiseWall()
    {
        var before = _mission.Setup.World.Grid!;
        double PastCentreMm() => ((_chassis.X - (180 * _chassis.Cell.X)) * Compass.StepX(_chassis.Facing))
            + ((_chassis.Y - (180 * _chassis.Cell.Y)) * Compass.StepY(_chassis.Facing));

        PlayWhile(() => !before.IsOpen(_chassis.Cell, _chassis.Facing) || _chassis.Motors.Any(motor => motor.Duty <= 0)
            || PastCentreMm() is < -40 or > 0);
        HashSet<Cell> sides = [_chassis.Cell, _chassis.Cell.Step(_chassis.Facing)];
        var after = new GridMaze(before.Width, before.Height);
        foreach (var cell in before.CellsByColumn())
        {
            foreach (var side in Enumerable.Range(0, 4).Where(side => before.IsOpen(cell, side)))
            {
                if (!sides.SetEquals([cell, cell.Step(side)]))
                {
                    after.Open(cell, side);
                }
            }
        }

        _chassis.Floor = new Floor(after);
    }
}
