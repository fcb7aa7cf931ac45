using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.Scenarios;
using Bfdn.Planner.Mapping;
using Bfdn.Tests.Support;
using Bfdn.Worlds;

namespace Bfdn.Tests.Paper;

/// <summary>
/// A mission on a tree, in the paper's terms. All but the anchors is worked out from the referee's positions. While a round
/// is shown, everything is as it was when the robots selected their moves, and <see cref="Next"/> is where those led.
/// </summary>
internal sealed class TreeRun
{
    private readonly Dictionary<int, int> _byId;
    private readonly bool[] _climbed;
    private readonly int[] _dangling;

    public TreeRun(MissionSetup setup)
    {
        Mission = new LockStepMission(setup);
        _byId = Nodes.ToDictionary(World.JunctionId);
        (Discovered, _climbed, Parent) = (new bool[World.NodeCount], new bool[World.NodeCount], new int[World.NodeCount]);
        _dangling = new int[World.NodeCount];
        foreach (var (parent, child) in World.Edges())
        {
            Parent[child] = parent;
            _dangling[parent]++;
        }

        Discovered[World.Root] = true;
        Positions = Next = new int[setup.Robots];
    }

    public LockStepMission Mission { get; }

    public World World => Mission.Setup.World;

    public int[] Parent { get; }

    public bool[] Discovered { get; }

    public int[] Positions { get; private set; }

    public int[] Next { get; private set; }

    public IEnumerable<int> Nodes => Enumerable.Range(0, World.NodeCount);

    public IEnumerable<int> Robots => Enumerable.Range(0, Positions.Length);

    public IEnumerable<int> OpenNodes => Nodes.Where(IsOpen);

    /// <summary>min{log Δ, log k}.</summary>
    public double Log => Math.Log(Math.Max(1, Math.Min(World.MaxDegree, Positions.Length)));

    public static TreeRun Of(World world, int robots, string strategy = "bfdn-full", int levels = 2) =>
        new(Fleet.Setup(world, robots) with { Planner = new() { Strategy = strategy, Levels = levels } });

    /// <summary>Plays the mission, and shows each round in which a robot moves.</summary>
    public MissionResult Play(Action eachRound)
    {
        var result = Mission.Run(_ =>
        {
            if (Mission.Referee.Rounds == Mission.Round)
            {
                Next = [.. Mission.Referee.Positions];
                eachRound();
                Move();
            }
        });
        Assert.IsNull(result.Problem);
        return result;
    }

    public int Depth(int node) => World.Distance(node);

    public int DanglingEdges(int node) => Discovered[node] ? _dangling[node] : 0;

    public bool IsOpen(int node) => DanglingEdges(node) > 0;

    /// <summary>Of the edge from a node to its parent.</summary>
    public bool IsHalfExplored(int node) => Discovered[node] && !_climbed[node];

    /// <summary>The node whose edge to its parent this robot's move is an event of, or null.</summary>
    public int? EdgeEvent(int robot)
    {
        if (!Discovered[Next[robot]])
        {
            return Next[robot];
        }

        return Depth(Next[robot]) < Depth(Positions[robot]) && !_climbed[Positions[robot]] ? Positions[robot] : null;
    }

    /// <summary>P[v]: the path from a node to the root.</summary>
    public IEnumerable<int> Path(int node)
    {
        for (; node != World.Root; node = Parent[node])
        {
            yield return node;
        }

        yield return World.Root;
    }

    public bool IsUnder(int node, int root)
    {
        while (Depth(node) > Depth(root))
        {
            node = Parent[node];
        }

        return node == root;
    }

    /// <summary>The world's node for one of the planner's.</summary>
    public int NodeOf(int mapped) => _byId[Mission.Planner.Map.JunctionId(mapped)];

    public int Anchor(int robot) =>
        Mission.Planner.Find($"{robot + 1}") is { } session
            && Mission.Planner.Strategy.AnchorOf(session.Robot) is not Map.None and var anchor
            ? NodeOf(anchor)
            : World.Root;

    private void Move()
    {
        foreach (var robot in Robots)
        {
            _climbed[Positions[robot]] |= Depth(Next[robot]) < Depth(Positions[robot]);
            _dangling[Positions[robot]] -= Discovered[Next[robot]] ? 0 : 1;
            Discovered[Next[robot]] = true;
        }

        Positions = Next;
    }
}
