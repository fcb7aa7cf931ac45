using Bfdn.Emulator.Incidents;
using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.Physical;
using Bfdn.Emulator.Scenarios;
using Bfdn.Planner;
using Bfdn.Planner.Missions;
using Bfdn.Worlds;

namespace Bfdn.Emulator.OnFloor;

/// <summary>
/// The whole system in emulated time: boards with physical bodies on one floor, a radio, the planner of `serve`, and a hand that
/// puts robots down. The same setup gives the same poses.
/// </summary>
public sealed class FloorMission : IEmulatedMission
{
    /// <summary>The emulated time of one <see cref="Step"/>.</summary>
    public const int StepMs = 50;

    private readonly FloorFleet _fleet;
    private readonly FloorRadio _up;
    private readonly FloorRadio _down;
    private readonly FloorHost _host;
    private readonly FloorTermination _termination;
    private readonly RunTimer? _timer;
    private int _boxesHeard;

    /// <param name="setup">With a maze and <see cref="MissionSetup.Floor"/>.</param>
    /// <param name="boards">Boards on a desk, which run the first robots.</param>
    public FloorMission(MissionSetup setup, IReadOnlyList<IDeskBoard>? boards = null)
        : this(setup, FloorFleet.DiscsFor(setup), boards)
    {
    }

    internal FloorMission(MissionSetup setup, IFloorPhysics physics, IReadOnlyList<IDeskBoard>? boards = null)
    {
        Setup = setup = setup.OnItsFloor();
        var random = new SeededRandom(setup.Planner.Seed);
        _down = new FloorRadio(setup.Robots, setup.Link, new SeededRandom(random.NextUInt32()), (to, bytes) => Robots[to].Hear(bytes));
        _host = new FloorHost(setup, _down);
        _up = new FloorRadio(setup.Robots, setup.Link, new SeededRandom(random.NextUInt32()), _host.Hear);
        _fleet = new FloorFleet(setup, physics, random, _up.Send, boards ?? []);
        Goal = setup.Planner.Goal is { } goal ? new GoalWatch(setup.World, goal, Referee) : null;
        _timer = setup.TimedRun ? new RunTimer(this) : null;
        _termination = new FloorTermination(this, _fleet);

        // Time counts from the first robot put down.
        while (!_fleet.HasBegun && _fleet.ClockMs < _termination.PatienceMs && Referee.Violation is null)
        {
            Tick();
        }

        _fleet.Begin();
    }

    public MissionSetup Setup { get; private set; }

    public Geometry Geometry => _fleet.Geometry;

    public Referee Referee => _fleet.Referee;

    public GoalWatch? Goal { get; }

    public MissionPlanner Planner => _host.Planner;

    public IReadOnlyList<FloorRobot> Robots => _fleet.Robots;

    /// <summary>Since the first robot was put down.</summary>
    public long NowMs => _fleet.NowMs;

    /// <inheritdoc cref="FloorFleet.Boxes"/>
    public IReadOnlyList<TakenBox> Boxes => _fleet.Boxes;

    public MissionResult? Result { get; private set; }

    /// <summary>Plays to the end, calling back after each step.</summary>
    public MissionResult Run(Action<FloorMission>? afterStep = null, CancellationToken cancel = default)
    {
        while (Result is null)
        {
            cancel.ThrowIfCancellationRequested();
            Step();
            afterStep?.Invoke(this);
        }

        return Result;
    }

    public void Step()
    {
        _fleet.PlayDueFaults(Play);
        for (int ms = 0; ms < StepMs && Referee.Violation is null; ms += FloorFleet.TickMs)
        {
            Tick();
        }

        foreach (FloorRobot robot in Robots.Where(robot => robot.Firmware is not null))
        {
            Referee.NoteMemory(robot.Firmware!.Memory);
        }

        KeepBoardsBoxes();
        Goal?.Note(Planner, new MissionTime(_fleet.Poses.MostCells, NowMs / 1000.0));
        Result = _termination.Judge();
        Result = _timer is null ? Result : _timer.Judge(Result);
    }

    public void Intervene(EventKind what, int robot = 0)
    {
        Setup = Setup with { Events = [.. Setup.Events, new ScenarioEvent(NowMs / FloorFleet.RoundMs, what, robot)] };
        Play(Setup.Events[^1]);
    }

    /// <summary>The boxes of boards on a desk come only through the planner.</summary>
    private void KeepBoardsBoxes()
    {
        for (; _boxesHeard < Planner.Boxes.Stored.Count; _boxesHeard++)
        {
            StoredBox box = Planner.Boxes.Stored[_boxesHeard];
            if (Robots.Any(robot => robot is DeskFloorRobot && robot.Name == box.Robot))
            {
                _fleet.Keep(new TakenBox(box.Robot, box.AtMs - (_fleet.ClockMs - NowMs), box.Rows, []));
            }
        }
    }

    private void AdvancePlanner()
    {
        try
        {
            _host.AdvanceTo(_fleet.ClockMs);
        }
        catch (StrategyException failure)
        {
            Referee.RecordViolation(failure.Message);
        }
    }

    private void Tick()
    {
        _fleet.Move();
        _up.AdvanceTo(_fleet.ClockMs);
        AdvancePlanner();
        _down.AdvanceTo(_fleet.ClockMs);
        _fleet.Judge();
    }

    private void Play(ScenarioEvent planned)
    {
        _fleet.Play(planned);
        switch (planned.What)
        {
            case EventKind.CarryBack:
                Planner.LiftOut(Robots[planned.Robot].Name);
                break;
            case EventKind.RestartPlanner:
                _host.Restart();
                break;
            case EventKind.Pause:
                Planner.Pause();
                break;
            case EventKind.Resume:
                Planner.Resume();
                break;
            case EventKind.Recall:
                Planner.Recall();
                break;
        }
    }
}
