using Bfdn.Emulator.Physical;
using Bfdn.Planner;
using Bfdn.Planner.Agents;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;
using Bfdn.Robot;
using Bfdn.Robot.Board;
using Bfdn.Robot.Link;
using Bfdn.Robot.Motion;
using Bfdn.Worlds;

namespace Bfdn.Tests.Board;

/// <summary>A whole board on an emulated floor, with the real planner, on a virtual clock. Each part can be made to fail.</summary>
internal sealed class FloorRig : IChassis, IOutbox
{
    public const string Name = "esp-1";

    private readonly HostLoop _host;
    private readonly List<InboundMessage> _heard = [];
    private long _nowMs;

    public FloorRig(World world, bool tags = false, int seed = 1, string settings = "", RobotBuild? build = null, int controlMs = 20)
    {
        var noise = new Noise(1, seed);
        Chassis = new Chassis(new Floor(world.Grid!), world.CellOf(World.Root), noise, build);
        Board = new BoardModel(Chassis, noise, controlMs) { Files = { [SettingsStore.DeployedFile] = PhysicalRobot.Deployed(settings) } };
        Settings = new SettingsStore(Board);
        Health = new HealthMonitor(Board, Settings);
        var options = new MissionOptions { Junctions = tags ? MarkStorage.Tags : MarkStorage.Served };
        _host = new HostLoop(options, new HostRules { Silence = TimeSpan.FromHours(1), Trip = TimeSpan.FromHours(1) }, this);
        Link = new FakeLink { Delivered = payload => _heard.Add(new InboundMessage(Name, payload)) };
        Tags = new FakeTags(() => Chassis.Cell);
        Body = new WheeledBody(this, Settings, tags ? Tags : null);
        Reboot(1);
    }

    public Chassis Chassis { get; }

    public BoardModel Board { get; }

    public SettingsStore Settings { get; }

    public HealthMonitor Health { get; }

    public WheeledBody Body { get; }

    public bool IsDriving => Board.IsDriving;

    public MissionPlanner Planner => _host.Planner;

    public Session Session => Planner.Find(Name)!;

    public FakeLink Link { get; }

    public FakeTags Tags { get; }

    public FakePanel Panel { get; } = new();

    public ControlLoop Loop { get; private set; } = null!;

    public HashSet<Cell> Visited { get; } = [];

    public Fault Fault => Body.Fault;

    /// <summary>Changes what a sensor reads.</summary>
    public Func<int, int, int> AlterRange { get; set; } = (_, mm) => mm;

    /// <summary>What the left encoder has counted while its tyre spun on the spot.</summary>
    public int LeftSlipTicks { get; set; }

    public int LeftTicks => Board.LeftTicks + LeftSlipTicks;

    public int RightTicks => Board.RightTicks;

    public int ReadRange(int sensor) =>
        Board.ReadRange(sensor) is var mm and not Sensor.NoSample ? AlterRange(sensor, mm) : Sensor.NoSample;

    public int StickBus()
    {
        Board.Block(1000);
        return Sensor.BusError;
    }

    public void SetDuty(float left, float right) => Board.SetDuty(left, right);

    public void Send(string robot, byte[] payload, int length) => Link.Post(payload[..length]);

    /// <summary>The tests announce a phase themselves.</summary>
    public void Publish(int missionId, MissionPhase phase)
    {
    }

    public void Reboot(int bootId)
    {
        Body.Halt(Fault.None);
        Loop = new ControlLoop(Body, new Radio(Link, Panel, bootId), Panel, 255, bootId, Health);
    }

    public void PutAtRoot(World world) => Chassis.PutDown(new Floor(world.Grid!), world.CellOf(World.Root));

    public void Announce(MissionPhase phase)
    {
        var state = new byte[StateMessage.Size];
        StateMessage.Write(state, Planner.Options.MissionId, phase);
        Link.Post(state);
    }

    public int Step()
    {
        var ms = Board.BeginStep();
        Loop.Step(ms);
        _nowMs += ms;
        _host.Step(_heard, _nowMs, connected: true);
        _heard.Clear();
        Visited.Add(Chassis.Cell);
        return ms;
    }

    public void Wait(int ms)
    {
        while (ms > 0)
        {
            ms -= Step();
        }
    }

    /// <summary>Returns the emulated time that it took.</summary>
    public int Until(Func<bool> condition, int mostMs = 600_000)
    {
        var ms = 0;
        for (; !condition(); ms += Step())
        {
            Assert.IsLessThan(mostMs, ms, string.Join('\n', Panel.Lines));
        }

        return ms;
    }

    public void Press(int ms)
    {
        Panel.Down = true;
        Wait(ms);
        Panel.Down = false;
    }

    /// <summary>Starts the robot by its button, and returns when it is at speed, well into its second cell's corridor.</summary>
    public FloorRig UnderWay()
    {
        Press(2500);
        Until(() => Chassis.Y > 60);
        Assert.IsTrue(IsDriving);
        return this;
    }

    public void AssertCompletes(World world)
    {
        Until(() => Loop.Explorer.Hold == HoldReason.Complete && !Body.IsUnderWay);
        Assert.HasCount(world.NodeCount, Visited);
        Assert.AreEqual(world.CellOf(World.Root), Chassis.Cell);
        Assert.IsGreaterThan(0, Chassis.LeastClearanceMm);
        Assert.IsFalse(IsDriving);
    }

    /// <summary>The motors are off and stay off, and both the robot and the planner know that it is stranded.</summary>
    public void AssertStranded(Fault fault)
    {
        for (var ms = 0; ms < 5000; ms += Step())
        {
            Assert.IsFalse(IsDriving);
        }

        Assert.AreEqual(fault, Fault);
        Assert.AreEqual(ExplorerState.Stranded, Loop.Explorer.State);
        Assert.AreEqual(Exchange.None, Session.Exchange);
    }
}
