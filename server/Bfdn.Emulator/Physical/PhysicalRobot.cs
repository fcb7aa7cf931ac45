using Bfdn.Emulator.Scenarios;
using Bfdn.Robot.Board;
using Bfdn.Robot.Motion;
using Bfdn.Worlds;

namespace Bfdn.Emulator.Physical;

/// <summary>The firmware's wheeled body, with its settings and its health monitor, on an emulated board and chassis.</summary>
internal sealed class PhysicalRobot
{
    /// <param name="chassis">Already put down.</param>
    /// <param name="board">Made for that chassis. Its files outlast this object, as they outlast a reboot.</param>
    public PhysicalRobot(Chassis chassis, BoardModel board)
    {
        Chassis = chassis;
        Board = board;
        Settings = new SettingsStore(board);
        Body = new WheeledBody(board, Settings, null);
        Health = new HealthMonitor(board, Settings);
    }

    public Chassis Chassis { get; }

    public BoardModel Board { get; }

    public SettingsStore Settings { get; }

    public WheeledBody Body { get; }

    public HealthMonitor Health { get; }

    /// <summary>Emulated time spent in <see cref="Finish"/>.</summary>
    public long BusyMs { get; private set; }

    /// <summary>The settings file of an emulated robot, with further lines after it.</summary>
    public static string Deployed(string more = "") => RobotSettings.Reference.Text + more;

    /// <summary>The robot that these settings describe, in a maze of their size.</summary>
    public static PhysicalRobot Build(GridMaze maze, Cell start, Noise noise, int controlMs, RobotSettings settings)
    {
        var chassis = new Chassis(new Floor(maze, settings.Geometry), start, noise, RobotBuild.For(settings));
        var board = new BoardModel(chassis, noise, controlMs);
        board.Deploy(settings);
        return new PhysicalRobot(chassis, board);
    }

    public static PhysicalRobot Build(Floor floor, Cell start, Noise noise, int controlMs, RobotBuild? build = null, string settings = "")
    {
        var chassis = new Chassis(floor, start, noise, build);
        var board = new BoardModel(chassis, noise, controlMs);
        board.Files[SettingsStore.DeployedFile] = Deployed(settings);
        return new PhysicalRobot(chassis, board);
    }

    /// <summary>Steps the firmware until the body has done what it was told, or has touched a wall.</summary>
    public void Finish()
    {
        while (Body.IsBusy && Chassis.LeastClearanceMm > 0)
        {
            int ms = Board.BeginStep();
            Body.Advance(ms, hold: false);
            Health.Step(ms, Body.IsStanding);
            BusyMs += ms;
        }

        // The brake that a fault asks for is not on until the step ends, and the robot may roll on.
        if (Body.Fault != Fault.None)
        {
            Board.BeginStep();
            Chassis.Advance(MotorWatchdog.TimeoutMs);
        }
    }
}
