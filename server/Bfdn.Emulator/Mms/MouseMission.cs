using Bfdn.Emulator.Bodies;
using Bfdn.Planner;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Sessions;
using Bfdn.Planner.Strategies.Frontier;
using Bfdn.Protocol;
using Bfdn.Worlds;
using Bfdn.Worlds.Formats;

namespace Bfdn.Emulator.Mms;

/// <summary>The firmware's robot and a planner, with the mouse of the mms simulator as the robot's body.</summary>
public sealed class MouseMission : IDownlink
{
    private const string Name = "mouse";

    /// <summary>The robot's time for each exchange, in which it repeats anything that was not answered.</summary>
    private const int ExchangeMs = 1000;

    /// <summary>Joining takes a handful of exchanges, and nothing else takes more than one.</summary>
    private const int MostIdleExchanges = 100;

    private readonly MmsLink _mms;
    private readonly HashSet<Cell> _goals;
    private readonly MmsBody _body;
    private readonly MmsPainter _painter;
    private readonly EmulatedRobot _robot;
    private readonly MissionPlanner _planner;
    private readonly byte[] _buffer = new byte[Request.MaxSize(Ports.GridDegree)];

    private MouseMission(MmsLink mms, GridMaze maze, HashSet<Cell> goals, MmsScore score)
    {
        _mms = mms;
        _goals = goals;
        Score = score;
        _body = new MmsBody(mms, maze, goals, score);
        _painter = new MmsPainter(mms, goals);
        var goal = new Goal([.. goals.Select(cell => new MazeCell(cell.X, cell.Y))], default, new MazeSize(maze.Width, maze.Height));
        _planner = new MissionPlanner(new MissionOptions { Strategy = "frontier", Objective = ObjectiveKind.MmsScore, Goal = goal }, this);
        _robot = new EmulatedRobot(Name, _body, new Capacity(Ports.GridDegree, maze.Width * maze.Height), RobotTraits.Grid, bootId: 1);
    }

    private MmsScore Score { get; }

    private MouseStrategy Strategy => (MouseStrategy)_planner.Strategy;

    /// <summary>Plays until the last run has been made, and counts the score. Returns why the goal was not reached, or null.</summary>
    /// <exception cref="IOException">mms has closed a pipe.</exception>
    /// <exception cref="InputException">A reply is none that mms gives.</exception>
    public static string? Play(TextReader replies, TextWriter commands, MmsScore score)
    {
        var mms = new MmsLink(replies, commands);
        int width = mms.AskSize("mazeWidth");
        int height = mms.AskSize("mazeHeight");
        if (WorldLimits.WhyGridIsTooLarge(width, height) is { } why)
        {
            throw new InputException(why);
        }

        // Only a move can end a run, so in a maze whose centre holds the start, the goal is the rest of the centre.
        HashSet<Cell> goals =
            [.. from x in new[] { (width - 1) / 2, width / 2 } from y in new[] { (height - 1) / 2, height / 2 } select new Cell(x, y)];
        goals.Remove(default);
        string? problem = goals.Count == 0 ? null : new MouseMission(mms, new GridMaze(width, height), goals, score).Play();
        mms.Flush();
        return problem;
    }

    void IDownlink.Send(string robot, byte[] payload, int length) => _robot.Firmware.Receive(payload, length);

    private string? Play()
    {
        _painter.ShowGoal();
        _painter.ShowVisited(_body.Cell);
        while (_body.Trouble is null)
        {
            AwaitDecision();
            if (_mms.AskWhether("wasReset"))
            {
                Reset();
            }
            else if (_planner.HasEnded)
            {
                _body.Stop();
                return $"{_planner.GoalProgress()}";
            }
            else if (HasMadeLastRun())
            {
                _body.Stop();
                _painter.ShowRun(Strategy.BestRun());
                break;
            }
            else
            {
                Move();
            }
        }

        return _body.Trouble is null ? null : $"the mouse {_body.Trouble}";
    }

    private void Move()
    {
        if (_body.Cell == default || _goals.Contains(_body.Cell))
        {
            _painter.ShowRun(Strategy.BestRun());
        }

        _robot.Move();
        _robot.Arrive();
        _painter.ShowVisited(_body.Cell);
    }

    /// <summary>A first run can be so good that going home and running again would cost more than it could save.</summary>
    private bool HasMadeLastRun() => _goals.Contains(_body.Cell) && Score.BestRun is { } best
        && (Strategy.LastRun.Count > 0 || best <= Strategy.LeastRunCost() * (1 + (2 * MouseStrategy.ShareOfTotal)));

    /// <summary>Lets robot and planner talk until the robot has a move, or there is none to come.</summary>
    private void AwaitDecision()
    {
        for (int exchange = 0; exchange < MostIdleExchanges; exchange++)
        {
            if (_robot.Firmware.Transmit(_buffer) is > 0 and var length)
            {
                _planner.Receive(Name, _buffer, length);
            }

            _planner.Decide();
            if (_robot.WantsToMove || _planner.HasEnded || (Strategy.LastRun.Count > 0 && _goals.Contains(_body.Cell)))
            {
                return;
            }

            _robot.Firmware.Tick(ExchangeMs);
        }

        throw new InvalidOperationException($"The planner has no move for the mouse at {_body.Cell}.");
    }

    /// <summary>mms puts the mouse back at the start, as an operator carries a robot back. The map is kept.</summary>
    private void Reset()
    {
        _mms.Do("ackReset");
        Score.Reset();
        _robot.CarryToRoot();
        _planner.CarryBack(Name);
    }
}
