using Bfdn.Emulator.Bodies;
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

    /// <summary>The step of the physics, the radio and the referee.</summary>
    private const int TickMs = 5;

    /// <summary>What stands for a round in the setup's events and stalls.</summary>
    private const int RoundMs = 1000;

    /// <summary>Robots are switched on one after another, so that they are invited in the order of their numbers.</summary>
    private const int SwitchOnGapMs = 1000;

    private readonly IFloorPhysics _physics;
    private readonly FloorRobot[] _robots;
    private readonly FloorRadio _up;
    private readonly FloorRadio _down;
    private readonly FloorHost _host;
    private readonly Hand _hand;
    private readonly PoseReferee _poses;
    private readonly FloorTermination _termination;
    private readonly RunTimer? _timer;
    private readonly EventSchedule _schedule;
    private readonly SeededRandom _random;
    private readonly Misreader? _misreader;

    /// <summary>Since the robots were switched on.</summary>
    private long _clockMs;
    private long? _firstPutDownMs;

    /// <param name="setup">With a maze and <see cref="MissionSetup.Floor"/>.</param>
    public FloorMission(MissionSetup setup)
        : this(setup, new DiscPhysics(new Floor(setup.World.Grid!, setup.Floor!.Robot.Geometry), RobotBuild.For(setup.Floor.Robot)))
    {
    }

    internal FloorMission(MissionSetup setup, IFloorPhysics physics)
    {
        Setup = setup = setup with
        {
            Planner = setup.Planner with { Traffic = TrafficRule.SingleLane, Depot = DepotRule.Cell },
            Capacity = setup.Capacity with { MaxDepth = setup.Floor!.Robot.MaxDepth ?? setup.Capacity.MaxDepth },
        };
        Referee = new Referee(setup.World, setup.Robots, rootIsCell: true);
        Goal = setup.Planner.Goal is { } goal ? new GoalWatch(setup.World, goal, Referee) : null;
        _physics = physics;
        _random = new SeededRandom(setup.Planner.Seed);
        _misreader = setup.NewMisreader();
        _schedule = new EventSchedule(setup.Events);
        _down = new FloorRadio(setup.Robots, setup.Link, new SeededRandom(_random.NextUInt32()), (to, bytes) => Robots[to].Hear(bytes));
        _host = new FloorHost(setup, _down);
        _up = new FloorRadio(setup.Robots, setup.Link, new SeededRandom(_random.NextUInt32()), _host.Hear);
        _robots = [.. Enumerable.Range(0, setup.Robots).Select(index => new FloorRobot(index, setup, physics, _misreader, _up.Send))];
        _hand = new Hand(_robots, setup.World.CellOf(World.Root));
        _poses = new PoseReferee(setup.World, Geometry, Referee, _robots);
        _timer = setup.TimedRun ? new RunTimer(this) : null;
        _termination = new FloorTermination(this, _poses);

        // Time counts from the first robot put down.
        while (_firstPutDownMs is null && _clockMs < _termination.PatienceMs)
        {
            Tick();
        }

        _firstPutDownMs ??= _clockMs;
    }

    public MissionSetup Setup { get; private set; }

    public Geometry Geometry => Setup.Floor!.Robot.Geometry;

    public Referee Referee { get; }

    public GoalWatch? Goal { get; }

    public MissionPlanner Planner => _host.Planner;

    public IReadOnlyList<FloorRobot> Robots => _robots;

    /// <summary>Since the first robot was put down.</summary>
    public long NowMs => _clockMs - (_firstPutDownMs ?? _clockMs);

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
        if (NowMs % RoundMs == 0)
        {
            PlayFaults(NowMs / RoundMs);
        }

        for (int ms = 0; ms < StepMs && Referee.Violation is null; ms += TickMs)
        {
            Tick();
        }

        Goal?.Note(Planner, new MissionTime(_poses.MostCells, NowMs / 1000.0));
        Result = _termination.Judge(_schedule.HelpIsComing) is { } result ? result with { Misreads = _misreader?.Count ?? 0 } : null;
        Result = _timer is null ? Result : _timer.Judge(Result);
    }

    public void Intervene(EventKind what, int robot = 0)
    {
        Setup = Setup with { Events = [.. Setup.Events, new ScenarioEvent(NowMs / RoundMs, what, robot)] };
        Play(Setup.Events[^1]);
    }

    private void AdvancePlanner()
    {
        try
        {
            _host.AdvanceTo(_clockMs);
        }
        catch (StrategyException failure)
        {
            Referee.RecordViolation(failure.Message);
        }
    }

    private void Tick()
    {
        for (int index = 0; index < _robots.Length && _clockMs >= (long)index * SwitchOnGapMs; index++)
        {
            _robots[index].Advance(TickMs);
        }

        _physics.Advance(TickMs);
        _clockMs += TickMs;
        _up.AdvanceTo(_clockMs);
        AdvancePlanner();
        _down.AdvanceTo(_clockMs);
        if (_hand.AdvanceTo(_clockMs) is { } putDown)
        {
            _firstPutDownMs ??= _clockMs;
            Referee.PutDown(NowMs, putDown);
        }

        _poses.Judge(NowMs, TickMs);
    }

    private void PlayFaults(long second)
    {
        while (_schedule.TakeDue(second) is { } due)
        {
            Play(due);
        }

        for (int index = 0; index < _robots.Length; index++)
        {
            _robots[index].IsStalled = Setup.StallPattern?.Invoke(second, index) ?? _random.NextDouble() < Setup.Stall;
        }
    }

    private void Play(ScenarioEvent planned)
    {
        FloorRobot robot = _robots[planned.Robot];
        switch (planned.What)
        {
            case EventKind.Kill:
                robot.IsDead = true;
                break;
            case EventKind.Reboot when !robot.IsDead:
                robot.Boot();
                break;
            case EventKind.CarryBack:
                // It is switched off and on in the hand, so that its wheels stop.
                robot.Chassis.Lift();
                robot.Boot();
                Referee.CarryToRoot(planned.Robot);
                Planner.LiftOut(robot.Name);
                break;
            case EventKind.Freeze or EventKind.Thaw:
                robot.IsFrozen = planned.What == EventKind.Freeze;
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
