using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.Scenarios;
using Bfdn.Emulator.Transports;
using Bfdn.Planner.Agents;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;
using Bfdn.Robot;
using Bfdn.Tests.Simulation;
using Bfdn.Tests.Support;
using Bfdn.Worlds;

namespace Bfdn.Tests.Planning;

/// <summary>Real messages with a few bytes changed reach far more code than random bytes do.</summary>
[TestClass]
public class FuzzTests
{
    private static readonly int Missions = Environment.GetEnvironmentVariable("BFDN_FUZZ_LONG") is null ? 150 : 20_000;

    [TestMethod]
    public void A_decoder_refuses_a_message_or_reads_one_that_survives_a_round_trip()
    {
        var (accepted, refused) = (0, 0);
        for (var seed = 1; seed <= Missions; seed++)
        {
            var (random, (setup, tap)) = (new SeededRandom(seed), Record(seed));
            var bits = Ports.Bits(setup.Capacity.MaxDegree);
            foreach (var message in tap.Up.Concat(tap.Down).Select(sent => Mutate(sent.Payload, random)))
            {
                var (request, reply, once, twice) = (new Request(), new Reply(), new byte[256], new byte[256]);
                var (first, second) = (0, 0);
                if (request.Read(message, message.Length))
                {
                    first = request.Write(once);
                    Assert.IsTrue(request.Read(once, first));
                    second = request.Write(twice);
                }
                else if (reply.Read(message, message.Length, bits))
                {
                    first = reply.Write(once, bits);
                    Assert.IsTrue(reply.Read(once, first, bits));
                    second = reply.Write(twice, bits);
                }

                Assert.AreEqual(Convert.ToHexString(once, 0, first), Convert.ToHexString(twice, 0, second));
                (accepted, refused) = first == 0 ? (accepted, refused + 1) : (accepted + 1, refused);
            }
        }

        Assert.IsTrue(accepted > 1000 && refused > 1000, $"{accepted} accepted, {refused} refused");
    }

    [TestMethod]
    public void No_message_stops_the_planner_and_none_changes_anything_that_the_journal_lacks()
    {
        HashSet<RequestOutcome> outcomes = [];
        for (var seed = 1; seed <= Missions; seed++)
        {
            var (random, (setup, tap)) = (new SeededRandom(seed), Record(seed));
            List<JournalEntry> journal = [];
            var planner = new MissionPlanner(setup.Planner, new Outbox()) { Journal = journal.Add };
            var previous = -1;
            foreach (var (robot, payload) in tap.Up)
            {
                // A robot that speaks again starts a new round.
                if (robot <= previous)
                {
                    planner.Decide();
                }

                previous = robot;
                foreach (var message in random.Next(8) == 0 ? new[] { Mutate(payload, random), payload } : [payload])
                {
                    var before = (Describe(planner), journal.Count);
                    var outcome = planner.Receive($"{robot + 1}", message, message.Length);
                    outcomes.Add(outcome);
                    var stopped = journal.Skip(before.Count).Any(entry => entry.Kind == EntryKind.Stopped);
                    Assert.IsTrue(outcome == RequestOutcome.Accepted || stopped
                        || before == (Describe(planner), journal.Count), $"seed {seed}: {outcome}");
                }
            }

            // The journal holds only what was accepted, so any other effect would show as a difference here.
            var rebuilt = new MissionPlanner(setup.Planner, new Outbox());
            rebuilt.Replay(journal);
            Assert.AreEqual(Describe(planner), Describe(rebuilt), $"seed {seed}");
        }

        Assert.IsTrue(outcomes.IsSupersetOf([RequestOutcome.Accepted, RequestOutcome.Malformed, RequestOutcome.Impossible,
            RequestOutcome.Stale, RequestOutcome.Challenged]));
    }

    [TestMethod]
    public void No_reply_crashes_a_robot_or_overruns_its_stack()
    {
        var moves = 0;
        for (var seed = 1; seed <= Missions; seed++)
        {
            var (random, (setup, tap)) = (new SeededRandom(seed), Record(seed));
            var (degree, depth) = (setup.Capacity.MaxDegree, random.Next(setup.Capacity.MaxDepth + 1));
            var here = new Surroundings { Degree = Math.Max(1, degree), Tag = new byte[TagRecord.Size(degree + 1)] };
            var robot = new Explorer(degree, depth, RobotTraits.Placed, 7, here);
            var request = new byte[Request.MaxSize(degree)];
            foreach (var reply in tap.Down.Select(sent => random.Next(3) == 0 ? Mutate(sent.Payload, random) : sent.Payload))
            {
                // Each reply is addressed to the request in hand, so that it is not simply ignored.
                robot.Tick(1000);
                robot.Transmit(request);
                if (reply.Length >= 7)
                {
                    Array.Copy(request, 1, reply, 1, 6);
                }

                robot.Receive(reply, reply.Length);
                for (var step = 0; robot.HasMove && step < 100; step++, moves++)
                {
                    Assert.IsInRange(0, here.Degree - 1, robot.Turn);
                    Assert.IsInRange(0, depth + 1, robot.Memory.Depth);
                    robot.Arrive();
                }
            }
        }

        Assert.IsGreaterThan(1000, moves);
    }

    private static (MissionSetup Setup, Wiretap Tap) Record(int seed)
    {
        var setup = Scenario.From(seed) with { Stall = 0, Link = default, Events = [] };
        var tap = new Wiretap(new DirectTransport());
        new LockStepMission(setup, tap).Run();
        return (setup, tap);
    }

    private static byte[] Mutate(byte[] message, SeededRandom random)
    {
        var changed = message.ToArray();
        if (random.Next(4) == 0)
        {
            Array.Resize(ref changed, random.Next(message.Length + 12));
        }

        for (var edits = 1 + random.Next(2); edits > 0 && changed.Length > 0; edits--)
        {
            // Mostly past the header, where a change is not just a stranger's message.
            var at = changed.Length > 7 && random.Next(5) > 0 ? 7 + random.Next(changed.Length - 7) : random.Next(changed.Length);
            changed[at] = (byte)(random.Next(3) == 0 ? random.Next(256) : changed[at] ^ (1 << random.Next(8)));
        }

        return changed;
    }

    private static string Describe(MissionPlanner planner) =>
        $"{planner.Map.Count} {planner.Map.UnexploredPorts} "
        + $"{string.Concat(planner.Map.Edges().Select(edge => (edge.From, edge.To)).Order())} "
        + string.Concat(
            planner.Sessions.Select(session => (session.Name, session.Exchange, session.Number, session.Robot.Node, session.Presence)));
}
