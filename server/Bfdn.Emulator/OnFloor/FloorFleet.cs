using Bfdn.Emulator.Bodies;
using Bfdn.Emulator.Incidents;
using Bfdn.Emulator.Physical;
using Bfdn.Emulator.Scenarios;
using Bfdn.Emulator.Transports;
using Bfdn.Planner.Missions;
using Bfdn.Protocol;
using Bfdn.Worlds;

namespace Bfdn.Emulator.OnFloor;

/// <summary>
/// All that is in the room with a maze: the robots, the physics that moves them, the hand that puts them down, their planned
/// faults and the referee. The planner and the radio are the caller's.
/// </summary>
public sealed class FloorFleet
{
    /// <summary>The step of the physics and the referee.</summary>
    public const int TickMs = 5;

    /// <summary>What stands for a round in the setup's events and stalls.</summary>
    internal const int RoundMs = 1000;

    /// <summary>Robots are switched on one after another, so that they are invited in the order of their numbers.</summary>
    private const int SwitchOnGapMs = 1000;

    /// <summary>Time for a second health report, without which a planner may not invite a robot.</summary>
    private const int InvitationWaitMs = 6000;

    private readonly MissionSetup _setup;
    private readonly IFloorPhysics _physics;
    private readonly FloorRobot[] _robots;
    private readonly SeededRandom _random;
    private readonly Misreader? _misreader;
    private readonly Hand _hand;
    private readonly List<TakenBox> _boxes = [];
    private long? _firstPutDownMs;

    /// <summary>When the second robot is switched on. Null until a planner elsewhere, which may be slow, has answered the first.</summary>
    private long? _secondOnAtMs = SwitchOnGapMs;

    /// <summary>For a planner elsewhere, whose operator gives orders.</summary>
    /// <param name="send">Takes what the robots publish.</param>
    /// <param name="waitsAtInvitation">No robot is put down until the operator says that it is.</param>
    public FloorFleet(MissionSetup setup, Delivery send, bool waitsAtInvitation)
        : this(setup, DiscsFor(setup), new SeededRandom(setup.Planner.Seed), send, [])
    {
        _hand = new OperatorsHand(_robots, setup.World.CellOf(World.Root), Referee, Geometry, waitsAtInvitation);
        _secondOnAtMs = null;
    }

    /// <param name="boards">They run the first robots.</param>
    internal FloorFleet(MissionSetup setup, IFloorPhysics physics, SeededRandom random, Delivery send, IReadOnlyList<IDeskBoard> boards)
    {
        _setup = setup;
        _physics = physics;
        _random = random;
        _misreader = setup.NewMisreader();
        _robots = [.. Enumerable.Range(0, setup.Robots).Select<int, FloorRobot>(index => index < boards.Count
            ? new DeskFloorRobot(index, setup, physics, _misreader, send, boards[index])
            : new EmulatedFloorRobot(index, setup, physics, _misreader, send))];
        Referee = new Referee(setup.World, setup.Robots, rootIsCell: true);
        Schedule = new EventSchedule(setup.Events);
        Poses = new PoseReferee(setup.World, Geometry, Referee, _robots);
        _hand = new Hand(_robots, setup.World.CellOf(World.Root), Referee);
    }

    public IReadOnlyList<FloorRobot> Robots => _robots;

    public Referee Referee { get; }

    public Geometry Geometry => _setup.Floor!.Robot.Geometry;

    /// <summary>Since the robots were switched on.</summary>
    public long ClockMs { get; private set; }

    /// <summary>Since the first robot was put down.</summary>
    public long NowMs => ClockMs - (_firstPutDownMs ?? ClockMs);

    public bool HasBegun => _firstPutDownMs is not null;

    /// <summary>From the first robot put down to the last one at rest.</summary>
    public double Seconds => Poses.LastMotionMs / 1000.0;

    public DrivingSummary Driving => new(Referee.Moves, Poses.BusyMs, Poses.LeastClearanceMm, Geometry);

    /// <summary>The robots' black boxes, each taken as it was frozen, with the true path. They also go to the planner by radio.</summary>
    public IReadOnlyList<TakenBox> Boxes => _boxes;

    public bool HasBoxToSend => Array.Exists(_robots, robot => robot.HasBoxToSend);

    public long Misreads => _misreader?.Count ?? 0;

    internal PoseReferee Poses { get; }

    public EventSchedule Schedule { get; }

    /// <summary>Lets <see cref="TickMs"/> pass, with the faults that are due.</summary>
    public void Tick()
    {
        if (HasBegun)
        {
            PlayDueFaults(Play);
        }

        if (_robots[0].Hold != HoldReason.None)
        {
            long dueMs = ClockMs + (_robots[0].Hold == HoldReason.Invited ? 0 : InvitationWaitMs);
            _secondOnAtMs = Math.Min(_secondOnAtMs ?? dueMs, dueMs);
        }

        Move();
        Judge();
    }

    internal static DiscPhysics DiscsFor(MissionSetup setup) =>
        new(new Floor(setup.World.Grid!, setup.Floor!.Robot.Geometry), RobotBuild.For(setup.Floor.Robot));

    /// <summary>Time counts from now, unless it does already.</summary>
    internal void Begin() => _firstPutDownMs ??= ClockMs;

    /// <summary>The first half of a tick.</summary>
    internal void Move()
    {
        for (int index = 0; index < _robots.Length && (index == 0 || ClockMs >= _secondOnAtMs + ((index - 1L) * SwitchOnGapMs)); index++)
        {
            _robots[index].Advance(TickMs);
        }

        _physics.Advance(TickMs);
        ClockMs += TickMs;
    }

    /// <summary>The second half.</summary>
    internal void Judge()
    {
        if (_hand.AdvanceTo(ClockMs) is { } putDown)
        {
            Begin();
            Referee.PutDown(NowMs, putDown);
        }

        Poses.Judge(NowMs, TickMs);
        foreach (FloorRobot robot in _robots)
        {
            if (robot.TakeBox(NowMs) is { } box)
            {
                Keep(box);
            }
        }

        for (int index = 0; index < _robots.Length && _robots[index] is DeskFloorRobot board; index++)
        {
            if (board.Trouble is { } trouble)
            {
                Referee.RecordViolation(trouble);
            }
        }
    }

    /// <summary>Keeps no more boxes than a planner does.</summary>
    internal void Keep(TakenBox box)
    {
        if (_boxes.Count < BoxArchive.Most)
        {
            _boxes.Add(box);
        }
    }

    /// <summary>At each whole second, hands over the events that are due, and draws the stalls.</summary>
    internal void PlayDueFaults(Action<ScenarioEvent> play)
    {
        if (NowMs % RoundMs != 0)
        {
            return;
        }

        long second = NowMs / RoundMs;
        while (Schedule.TakeDue(second) is { } due)
        {
            play(due);
        }

        for (int index = 0; index < _robots.Length; index++)
        {
            _robots[index].IsStalled = _setup.StallPattern?.Invoke(second, index) ?? _random.NextDouble() < _setup.Stall;
        }
    }

    /// <summary>Plays what an event does to a robot.</summary>
    internal void Play(ScenarioEvent planned)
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
                robot.LiftOut();
                robot.Boot();
                Referee.CarryToRoot(planned.Robot);
                break;
            case EventKind.Jam:
                ((Chassis)robot.Chassis).WheelsJammed = true;
                break;
            case EventKind.Freeze or EventKind.Thaw:
                robot.IsFrozen = planned.What == EventKind.Freeze;
                break;
        }
    }
}
