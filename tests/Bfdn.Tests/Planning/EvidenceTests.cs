using Bfdn.Emulator;
using Bfdn.Emulator.Bodies;
using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.Scenarios;
using Bfdn.Planner;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Objectives;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;
using Bfdn.Robot;
using Bfdn.Tests.Support;
using Bfdn.Worlds;
using Bfdn.Worlds.Generators;

namespace Bfdn.Tests.Planning;

/// <summary>How much evidence the planner asks for, of walls and of the lengths of corridors.</summary>
[TestClass]
public class EvidenceTests
{
    private const string Doubt = "no robot is sure that the corridor from 0,0 to 11,0, counting from the root, has 12 cells: "
        + "a post or a gap in its wall near 5,0 would help";

    private static readonly World Corridor = Mazes.WithLoops(12, 1, 0, seed: 1);

    [TestMethod]
    public void Walls_that_were_read_twice_before_a_robot_joined_again_are_read_afresh()
    {
        var outbox = new Outbox();
        var planner = new MissionPlanner(new MissionOptions { Traffic = TrafficRule.SingleLane }, outbox);
        var here = new Surroundings { Walls = 0b1111 };
        var robot = new Explorer(4, 255, RobotTraits.Placed | RobotTraits.Grid, 1, here)
        {
            Features = RobotFeatures.Look | RobotFeatures.Fallible | RobotFeatures.DriveOn,
        };
        here.WasReadTwice = true;
        robot.Place();

        var buffer = new byte[Request.MaxSize(4)];
        while (robot.Transmit(buffer) is > 0 and var length)
        {
            planner.Receive("r", buffer, length);
            planner.Decide();
            robot.Receive(outbox.Sent[^1].Payload, outbox.Sent[^1].Payload.Length);
        }

        Assert.IsTrue(robot.HasLook);
        Assert.IsFalse(planner.HasEnded);
    }

    [TestMethod]
    [DataRow(0, 2)]
    [DataRow(5, 2)]
    [DataRow(50, 3)]
    [DataRow(200, 4)]
    [DataRow(500, 5)]
    [DataRow(5000, ErrorRate.MostMargin)]
    public void The_more_readings_disagree_the_more_must_agree(int disagreements, int margin)
    {
        var rate = new ErrorRate();
        rate.Add(10_000, disagreements, sides: 544);
        Assert.AreEqual(margin, rate.Needed);
        Assert.IsInRange(margin, margin + 1, rate.Wanted);
    }

    [TestMethod]
    [DataRow("frontier", false, true)]
    [DataRow("cte", true, true)]
    [DataRow("bfdn", true, false)]
    public void Frequent_misreads_lead_to_no_false_claim(string strategy, bool lane, bool goal)
    {
        for (var seed = 0; seed < 25; seed++)
        {
            var setup = Fleet.Setup(Mazes.WithLoops(12, 12, 10, seed), 3, strategy: strategy) with { Misread = 0.06 };
            var options = setup.Planner with { Seed = seed, Traffic = lane ? TrafficRule.SingleLane : TrafficRule.Free };
            Assert.IsNull(new LockStepMission(setup with { Planner = goal ? To(11, 11, options) : options }).Run().Problem, $"seed {seed}");
        }
    }

    [TestMethod]
    public void Without_a_disagreement_each_cell_takes_at_most_one_more_look()
    {
        var setup = Fleet.Setup(Mazes.WithLoops(12, 12, 10, seed: 1), 1) with { Misread = 1e-12 };
        Assert.IsInRange(72, 144, Fleet.Complete(setup).Looks);
    }

    [TestMethod]
    [DataRow(0, 1)]
    [DataRow(1 << Compass.East, 0)]
    public void One_wrong_reading_of_a_side_that_is_hidden_afterwards_is_no_contradiction(int hidden, int contradictions)
    {
        var walls = new WallEvidence(WallConfirmation.Always);
        CellSide.Around((0, 0)).ToList().ForEach(side => walls.Add(side, WallEvidence.Sure, cautious: false));
        var reading = new CellReading();
        reading.Begin(walls, (0, 0), CellReading.NoSide);
        reading.Add(0b1111 & ~(1 << Compass.East), occluded: 0, isRepeat: false);
        reading.Add(hidden == 0 ? 0b1111 & ~(1 << Compass.East) : 0b1111, hidden, isRepeat: false);
        Assert.AreEqual(contradictions, reading.Contradictions);
    }

    [TestMethod]
    public void A_side_is_the_same_from_both_cells_and_in_every_tile()
    {
        var grid = new SideGrid<int>();
        var sides = Enumerable.Range(-20, 41).SelectMany(x => Enumerable.Range(-20, 41).SelectMany(y => CellSide.Around((x, y)).Take(2)))
            .ToList();
        sides.ForEach(side => grid[side.Reversed] += sides.Count);
        Assert.IsTrue(sides.TrueForAll(side => grid[side] == sides.Count));
        CollectionAssert.AreEquivalent(sides, grid.Sides.Where(side => grid[side] != 0).ToList());
    }

    [TestMethod]
    [DataRow(false, 0)]
    [DataRow(true, 0)]
    [DataRow(false, 1)]
    public void A_count_that_stays_doubtful_is_checked_once_and_named_at_the_end(bool lane, int movesLate)
    {
        var mission = Play(Corridor, lane, doubts: _ => true, movesLate);
        Assert.AreEqual((Doubt, MissionPhase.Incomplete), (mission.Result!.Problem, mission.Planner.Phase));
        Assert.AreEqual(4 * 11, mission.Result.Moves);
        using var file = new StringWriter();
        LearnedMap.Of(mission.Planner, null)!.Write(file);
        Assert.EndsWith($"# DOUBTFUL MAP: {Doubt}.\n", file.ToString());
    }

    [TestMethod]
    [DataRow(15)]
    [DataRow(30)]
    public void A_doubt_survives_a_restart(int round) => Assert.AreEqual(
        Doubt, Play(Corridor, lane: false, doubts: _ => true, events: [new(round, EventKind.RestartPlanner)]).Result!.Problem);

    [TestMethod]
    public void No_path_is_proven_through_a_doubtful_corridor()
    {
        var mission = Play(Corridor, lane: false, doubts: _ => true, options: To(11, 0, new MissionOptions()));
        Assert.AreEqual((Doubt, GoalState.Found), (mission.Result!.Problem, mission.Planner.GoalProgress()!.State));
        Assert.IsNull(mission.Result.Goal!.ProvenAt);
    }

    [TestMethod]
    [DataRow(1, 2)]
    [DataRow(0, 4)]
    public void One_sure_count_settles_a_corridor_before_or_after_a_doubt(int doubtfulRun, int runs)
    {
        var result = Play(Corridor, lane: true, doubts: run => run == doubtfulRun).Result!;
        Assert.AreEqual((null, runs * 11), (result.Problem, result.Moves));
    }

    [TestMethod]
    public void A_sure_count_that_differs_has_everything_read_again()
    {
        var walls = new WallEvidence(WallConfirmation.Never);
        void Drive(int robot, int cells, bool doubts)
        {
            for (var x = 0; x < cells; x++)
            {
                foreach (var side in CellSide.Around((x, 0)))
                {
                    var isOpen = side.Side == Compass.East ? x < cells - 1 : side.Side == Compass.West && x > 0;
                    walls.Add(side, isOpen ? -4 : 4, cautious: false);
                }

                walls.Counts.Follow(robot, (x, 0), doubts && x == cells - 1);
            }

            walls.Counts.Follow(robot, (cells - 2, 0), doubts: false);
        }

        Drive(robot: 0, cells: 13, doubts: true);
        Assert.AreEqual((13, 0), (walls.Counts.Doubtful.Single().Cells, walls.Unsettled.Count));
        Drive(robot: 1, cells: 12, doubts: false);
        Assert.IsEmpty(walls.Counts.Doubtful);
        Assert.HasCount((3 * 13) + 1, walls.Unsettled);

        // A sure count vouches only for the corridor as it was counted.
        Drive(robot: 2, cells: 11, doubts: true);
        Assert.AreEqual(11, walls.Counts.Doubtful.Single().Cells);
    }

    private static MissionOptions To(int x, int y, MissionOptions options) =>
        options with { Objective = ObjectiveKind.Goal, Goal = new Goal([new MazeCell(x, y)], default, null) };

    /// <param name="doubts">Whether the robot doubts its first run through the corridor, its second, and so on, from 0.</param>
    private static LockStepMission Play(
        World world, bool lane, Func<int, bool> doubts, int movesLate = 0, MissionOptions? options = null, ScenarioEvent[]? events = null)
    {
        var mission = new LockStepMission(new MissionSetup(world, 1)
        {
            Planner = (options ?? new MissionOptions()) with { Traffic = lane ? TrafficRule.SingleLane : TrafficRule.Free },
            Features = RobotFeatures.Look | RobotFeatures.DoubtsCount,
            MakeBody = (_, _) => new DoubtingBody(new IdealBody(world, null), world.NodeCount - 1, doubts, movesLate),
            Events = events ?? [],
        });
        mission.Run();
        return mission;
    }

    /// <summary>In a maze of one corridor, which it drives from end to end.</summary>
    private sealed class DoubtingBody(IdealBody body, int length, Func<int, bool> doubts, int movesLate) : IBody
    {
        private int _moves;
        private bool _doubts;

        public int Node => body.Node;

        public void PlaceAtRoot() => body.PlaceAtRoot();

        public bool Move(int turn)
        {
            var counted = ++_moves - movesLate;
            _doubts = counted > 0 && counted % length == 0 && doubts((counted / length) - 1);
            return body.Move(turn);
        }

        public void Sense(Surroundings here)
        {
            body.Sense(here);
            (here.DoubtsCount, _doubts) = (_doubts, false);
        }
    }
}
