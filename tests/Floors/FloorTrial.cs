using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.OnFloor;
using Bfdn.Emulator.Scenarios;
using Bfdn.MuJoCo;
using Bfdn.Planner;
using Bfdn.Worlds;

namespace Bfdn.Floors;

internal enum TrialOutcome
{
    Complete,
    Touched,

    /// <summary>The planner called the mission complete, and the referee does not.</summary>
    FalselyComplete,

    /// <summary>A robot stopped with a fault, and touched nothing.</summary>
    Fault,
    Incomplete,
}

/// <summary>One mission of an endless seeded series, which goes through every kind of floor, size, fleet, step and strategy.</summary>
internal sealed record FloorTrial(int Number)
{
    /// <summary>The lines of bfdn.ini for each size. Half of the trials have the classic one.</summary>
    private static readonly (string Name, string Lines)[] Sizes =
    [
        ("180 mm", ""), ("250 mm", "cell_mm = 250"), ("180 mm", ""), ("300 mm", "cell_mm = 300"), ("180 mm", ""),
        ("250 mm, radius 65", "cell_mm = 250\nradius_mm = 65\ntrack_mm = 112\nleft_ticks_per_mm = 11.3\nright_ticks_per_mm = 11.3\n"
            + "top_speed_mm_per_s = 650\nside_ahead_mm = 35\nleft_wall_mm = 76\nright_wall_mm = 76\nfront_wall_mm = 66"),
    ];

    // Prime to each other and to the counts of kinds and sizes, so that all combinations come.
    private static readonly int[] Fleets = [1, 2, 3, 4, 5, 6, 7, 8, 1, 2, 4];
    private static readonly string[] Strategies = ["frontier", "bfdn", "frontier", "cte", "bfdn", "frontier", "bfdn"];

    public string Kind { get; init; } = FloorKinds.Names[Number % FloorKinds.Names.Count];

    public int Size { get; init; } = Number / FloorKinds.Names.Count % Sizes.Length;

    public string SizeName => Sizes[Size].Name;

    public int Robots { get; init; } = Fleets[Number % Fleets.Length];

    public int ControlMs { get; init; } = Number % 13 % 2 == 0 ? 35 : 65;

    public string Strategy { get; init; } = Strategies[Number % Strategies.Length];

    /// <summary>In place of a maze of the trial's kind.</summary>
    public World? World { get; init; }

    public double Noise { get; init; } = 1;

    /// <summary>MuJoCo has the reference robot alone, so its trials must have <see cref="Size"/> 0.</summary>
    public bool InMuJoCo { get; init; }

    public MissionSetup Setup()
    {
        var robot = RobotSettings.Parse(Sizes[Size].Lines);
        return new MissionSetup(World ?? FloorKinds.Make(Kind, Number), Robots)
        {
            Planner = new MissionOptions { Strategy = Strategy, Seed = Number },
            Floor = new FloorSettings(Noise, ControlMs) { Robot = Kind == FloorKinds.WithoutPosts ? robot.WithoutLonePosts() : robot },
        };
    }

    public (TrialOutcome Outcome, MissionResult Result) Run(Action<FloorMission>? afterStep = null)
    {
        MissionSetup setup = Setup();
        using MuJoCoPhysics? physics = InMuJoCo ? new(setup.World.Grid!, Robots, lonePosts: Kind != FloorKinds.WithoutPosts) : null;
        FloorMission mission = physics is null ? new(setup) : new(setup, physics);
        MissionResult result = mission.Run(afterStep);
        return (result switch
        {
            { Driving.LeastClearanceMm: 0 } => TrialOutcome.Touched,
            { Complete: false } when mission.Planner.Phase == Protocol.MissionPhase.Complete && result.RobotsLost.Count == 0 =>
                TrialOutcome.FalselyComplete,
            { RobotsLost.Count: > 0 } => TrialOutcome.Fault,
            _ => result.Complete ? TrialOutcome.Complete : TrialOutcome.Incomplete,
        }, result);
    }

    public override string ToString() => $"Trial {Number}: {Kind}, {SizeName}, {Robots} robots, {Strategy}, {ControlMs} ms";
}
