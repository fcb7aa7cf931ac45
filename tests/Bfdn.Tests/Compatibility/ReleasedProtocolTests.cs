using Bfdn.Protocol;

namespace Bfdn.Tests.Compatibility;

/// <summary>Today's planner with the robots of release 0.1.0, and today's robot with its planner, byte for byte.</summary>
[TestClass]
public sealed class ReleasedProtocolTests
{
    public static IEnumerable<string> Missions => SampleFiles.Names("Transcripts", "*.txt");

    [TestMethod]
    [DynamicData(nameof(Missions))]
    public void The_robot_sends_the_recorded_requests_and_makes_the_recorded_moves(string mission)
    {
        var fleet = SampleFleet.Play(Read(mission));
        Assert.HasCount(fleet.World.NodeCount, fleet.Visited);
        Assert.IsTrue(fleet.Robots.TrueForAll(robot => robot.IsDead || robot.Firmware.Hold == HoldReason.Complete));
    }

    [TestMethod]
    [DynamicData(nameof(Missions))]
    public void The_planner_gives_the_recorded_replies(string mission)
    {
        var transcript = Read(mission);
        using var planner = PlannerAdapter.Start(transcript.Setting("options"));
        List<(string Robot, byte[] Payload)> replies = [];
        foreach (var step in transcript.Steps)
        {
            switch (step.Verb)
            {
                case "sends":
                    planner.Receive(step.Actor, step.Bytes);
                    break;
                case "decides":
                    Assert.IsEmpty(replies, $"{step.Place}: the batch before has replies that were not recorded");
                    replies = planner.Decide();
                    break;
                case "gets" or "misses":
                    // Each robot has its own topic, so only the order of its own replies matters.
                    var next = replies.FindIndex(reply => reply.Robot == step.Actor);
                    Assert.AreEqual(step.Text, next < 0 ? "no reply" : Convert.ToHexString(replies[next].Payload), step.Place);
                    replies.RemoveAt(next);
                    break;
                case "announces":
                    Assert.AreEqual(step.Text, Convert.ToHexString(SampleFleet.StateOf(planner)), step.Place);
                    break;
                case "pauses":
                    planner.Pause();
                    break;
                case "resumes":
                    planner.Resume();
                    break;
                case "recalls":
                    planner.Recall();
                    break;
                case "gives-up":
                    planner.GiveUpOn(step.Text);
                    break;
                case "carried-back":
                    planner.CarryBack(step.Text);
                    break;
            }
        }

        Assert.IsEmpty(replies);
        Assert.AreEqual(MissionPhase.Complete, planner.Phase);
    }

    private static Transcript Read(string mission) => new(SampleFiles.PathOf($"Transcripts/{mission}.txt"));
}
