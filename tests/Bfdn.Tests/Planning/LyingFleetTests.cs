using Bfdn.Planner;
using Bfdn.Planner.Agents;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;
using Bfdn.Tests.Simulation;
using Bfdn.Tests.Support;
using Bfdn.Worlds;

namespace Bfdn.Tests.Planning;

/// <summary>Robots that keep the turn of the protocol and make up all that they see, so that no world need fit their reports.</summary>
[TestClass]
public class LyingFleetTests
{
    [TestMethod]
    public void No_lie_crashes_the_planner_or_keeps_it_deciding_for_ever()
    {
        var missions = Environment.GetEnvironmentVariable("BFDN_FUZZ_LONG") is null ? 300 : 20_000;
        List<string> failures = [];
        long grants = 0;
        for (var seed = 1; seed <= missions; seed++)
        {
            try
            {
                grants += Play(seed);
            }
            catch (Exception problem)
            {
                failures.Add($"seed {seed}, {Scenario.From(seed).Planner}: {problem}");
            }
        }

        Assert.IsEmpty(failures, string.Join('\n', failures.DistinctBy(text => text.Split('\n')[1]).Take(8)));
        Assert.IsGreaterThan(10L * missions, grants);
    }

    private static long Play(int seed)
    {
        var random = new SeededRandom(seed);
        var options = Scenario.From(seed).Planner with { NoLoops = random.Next(2) == 0 };
        var planner = new MissionPlanner(options, new Outbox());
        var (onGrid, buffer) = (random.Next(2) == 0, new byte[64]);
        for (var step = 0; step < 1500; step++)
        {
            var name = $"{1 + random.Next(4)}";
            var session = planner.Find(name);
            var request = session is { Exchange: Exchange.Welcomed or Exchange.Moving or Exchange.Asking } && random.Next(200) > 0
                ? Visit(planner, session, onGrid, random)
                : Join(options, session, onGrid, random);
            planner.Receive(name, buffer, request.Write(buffer));
            if (random.Next(100) == 0)
            {
                _ = random.Next(3) > 0 ? planner.GiveUpOn(name) : planner.CarryBack(name);
            }

            for (var decisions = 0; planner.NeedsDecision; decisions++)
            {
                Assert.IsLessThan(1000, decisions);
                planner.Decide();
            }
        }

        return planner.MovesGranted;
    }

    private static Request Join(MissionOptions options, Session? session, bool onGrid, SeededRandom random) => new()
    {
        Kind = RequestKind.Join,
        BootId = random.Next(1000),
        Ticket = (options.MissionId + (session?.Joins ?? 0)) | 0x4000_0000,
        Traits = RobotTraits.TagReader | RobotTraits.KnowsDistance | (onGrid ? RobotTraits.Grid : 0)
            | (random.Next(8) > 0 ? RobotTraits.Placed : 0),
        MaxDegree = random.Next(8) > 0 ? 4 : random.Next(12),
        MaxDepth = random.Next(8) > 0 ? 100 : random.Next(4),
    };

    /// <summary>Half the time it repeats what the map has for the node it should be in, or few visits would be accepted.</summary>
    private static Request Visit(MissionPlanner planner, Session session, bool onGrid, SeededRandom random)
    {
        var (map, agent, options) = (planner.Map, session.Robot, planner.Options);
        var visit = new Request
        {
            Kind = RequestKind.Visit,
            BootId = session.BootId,
            Number = session.Number + (session.Exchange == Exchange.Asking ? 0 : 1),
            Stalled = random.Next(10) == 0,
            Overflow = random.Next(50) == 0 ? Overflow.TooDeep : Overflow.None,
            OnGrid = onGrid,
            Walls = random.Next(16),
            Degree = random.Next(5),
            Entry = random.Next(4),
            JunctionId = random.Next(12),
            Distance = !options.KnownDistance ? -1 : map.Count == 0 ? 0 : Math.Max(0, map.Depth(agent.Node) + random.Next(3) - 1),
            Report = random.Next(3) == 0 ? null : agent.Trip?.Report is [var given, ..] ? [given] : [(byte)random.Next(256)],
            ReportPorts = 4,
        };
        var ahead = agent.IsMoving && !options.UsesTags && !session.BackingOut;
        var node = map.Count == 0 ? -1 : ahead ? map.Neighbour(agent.Node, agent.Exit) : agent.Node;
        if (node >= 0 && random.Next(2) == 0)
        {
            (visit.Degree, visit.JunctionId) = (map.Degree(node), map.JunctionId(node));
            visit.Entry = ahead ? map.BackSide(agent.Node, agent.Exit) : agent.IsMoving ? map.SideOf(node, agent.Exit) : 0;
            visit.Walls = Ports.SwapWallOrder(Compass.Rotate(map.Walls(node), random.Next(4)));
            visit.Distance = options.KnownDistance ? map.Depth(node) : -1;
        }

        return visit;
    }
}
