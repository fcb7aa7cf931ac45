using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.Scenarios;
using Bfdn.Tests.Support;
using Bfdn.Worlds;
using Bfdn.Worlds.Generators;

namespace Bfdn.Tests.Paper;

/// <summary>§4.2, against adversaries that see the whole tree and where every robot stands.</summary>
[TestClass]
public class BreakDownTests
{
    /// <summary>Each gives a robot a rank, and lets only those of the highest rank move.</summary>
    private static readonly (string Name, Func<Sight, int, long> Rank)[] Adversaries =
    [
        ("stalls no one", (_, _) => 0),
        ("stalls half at random", (sight, _) => sight.Random.Next(2)),
        ("lets one move at random", (sight, _) => sight.Random.Next(1 << 30)),
        ("breaks down robots for long spells", (sight, robot) => new SeededRandom((sight.Round / 25 * 1000) + robot).Next(3)),
        ("holds robots at dangling edges until all are at one, then frees the deepest",
            (sight, robot) => sight.CanExplore(robot) ? Only(sight.Depth(robot), robot) : long.MaxValue),
        ("holds them likewise, then frees the shallowest",
            (sight, robot) => sight.CanExplore(robot) ? Only(-sight.Depth(robot), robot) : long.MaxValue),
        ("holds them likewise, then frees the largest crowd",
            (sight, robot) => sight.CanExplore(robot) ? Only(sight.BodyOccupancy(robot), sight.Node(robot)) : long.MaxValue),
        ("moves only the shallowest robots", (sight, robot) => -sight.Depth(robot)),
        ("breaks down each robot but one where it first explores", (sight, robot) => robot == 0 || !sight.HasExplored[robot] ? 1 : 0),
    ];

    [TestMethod]
    [DataRow("bfdn-full", false)]
    [DataRow("bfdn", false)]
    [DataRow("bfdn", true)]
    public void All_edges_are_visited_within_the_allowed_moves(string strategy, bool tags)
    {
        (World World, int Robots)[] cases =
        [
            .. SmallTrees.UpTo(6).Skip(1).Select(SmallTrees.Build).SelectMany(world => new[] { (world, 2), (world, 3) }),
            .. Enumerable.Range(1, 60).Select(seed => (RandomWorlds.Tree(2 + (seed * 37 % 120), seed), 2 + (seed * 7 % 15))),
            (Trees.Star(400), 16),
            (Trees.Binary(1023), 4),
            (Trees.FromParents(400, node => node < 32 ? 0 : 1 + (node % 31)), 32),
            (Trees.Comb(100), 16),
        ];
        var shares = (from given in cases
                      from adversary in Adversaries
                      let moves = AllowedMoves(Fleet.Setup(given.World, given.Robots, tags, strategy), adversary.Rank)
                      let walk = 2.0 * given.World.NodeCount / given.Robots
                      let overhead = given.World.Depth * given.World.Depth * (Math.Log(given.Robots) + 2)
                      select (OfBound: moves / (walk + overhead), OfOverhead: (moves - walk) / overhead, adversary.Name)).ToList();
        var worst = shares.MaxBy(share => share.OfOverhead);
        Console.WriteLine($"{strategy}{(tags ? " with tags" : "")}, {shares.Count} missions: "
            + $"at most {shares.Max(share => share.OfBound):0.000} of the bound, "
            + $"and {worst.OfOverhead:0.000} of its second term (the adversary {worst.Name})");
        Assert.IsLessThanOrEqualTo(1, shares.Max(share => share.OfBound), worst.Name);
    }

    private static long Only(int first, int second) => ((long)first << 32) + second;

    /// <summary>A(M) before the round in which the last edge is visited: the most that was not enough.</summary>
    private static double AllowedMoves(MissionSetup setup, Func<Sight, int, long> rank)
    {
        var allowed = new bool[setup.Robots];
        var mission = new LockStepMission(setup with { StallPattern = (_, robot) => !allowed[robot] });
        var sight = new Sight(mission);
        for (var moves = 0L; ; moves += allowed.Count(can => can))
        {
            var ranks = Enumerable.Range(0, setup.Robots).Select(robot => rank(sight, robot)).ToList();
            var highest = ranks.Max();
            allowed = [.. ranks.Select(each => each == highest)];
            var before = Enumerable.Range(0, setup.Robots)
                .Select(robot => (Open: sight.CanExplore(robot), Depth: sight.Depth(robot))).ToList();
            mission.Step();
            if (mission.Referee.AllVisited)
            {
                return (double)moves / setup.Robots;
            }

            Assert.IsTrue(mission.Result is null && mission.Round < 1_000_000, mission.Result?.Problem);
            foreach (var (robot, was) in before.Index())
            {
                sight.HasExplored[robot] |= was.Open && sight.Depth(robot) > was.Depth;
            }
        }
    }

    private sealed class Sight(LockStepMission mission)
    {
        public SeededRandom Random { get; } = new(1);

        public bool[] HasExplored { get; } = new bool[mission.Setup.Robots];

        public long Round => mission.Round;

        private World World => mission.Setup.World;

        public int Node(int robot) => mission.Referee.Positions[robot];

        public int Depth(int robot) => World.Distance(Node(robot));

        public int BodyOccupancy(int robot) => mission.Referee.Positions.Count(node => node == Node(robot));

        public bool CanExplore(int robot) =>
            Enumerable.Range(0, World.Sides(Node(robot))).Any(side => !mission.Referee.WasVisited(World.Neighbour(Node(robot), side)));
    }
}
