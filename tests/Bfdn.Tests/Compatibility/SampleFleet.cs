using System.Globalization;
using Bfdn.Planner.Strategies.Frontier;
using Bfdn.Protocol;
using Bfdn.Worlds;

namespace Bfdn.Tests.Compatibility;

/// <summary>The robots of a sample mission. They can play their part of a transcript, and go on from there with a planner.</summary>
internal sealed class SampleFleet
{
    private const int StepMs = 250;
    private const int MaxSteps = 5000;

    public SampleFleet(string worldFile)
    {
        World = new WorldAdapter(SampleFiles.PathOf($"Worlds/{worldFile}"));
        Tags = [.. Enumerable.Range(0, World.NodeCount).Select(node => new byte[TagRecord.Size(World.Sides(node))])];
    }

    public WorldAdapter World { get; }

    public byte[][] Tags { get; }

    public List<SampleRobot> Robots { get; } = [];

    public HashSet<int> Visited { get; } = [WorldAdapter.Root];

    public bool IsSingleLane => Robots.Exists(robot => robot.Follows(MissionRules.SingleLane));

    /// <summary>Gives the robots the recorded replies, and checks that they send and move as recorded.</summary>
    public static SampleFleet Play(Transcript transcript)
    {
        var fleet = new SampleFleet(transcript.Setting("world"));
        transcript.Steps.ForEach(fleet.Play);
        return fleet;
    }

    public static byte[] StateOf(PlannerAdapter planner)
    {
        var message = new byte[StateMessage.Size];
        StateMessage.Write(message, planner.MissionId, planner.Phase);
        return message;
    }

    /// <summary>Runs the mission over a perfect link until the planner calls it complete.</summary>
    public void Finish(PlannerAdapter planner)
    {
        for (var step = 0; planner.Phase != MissionPhase.Complete; step++)
        {
            Assert.IsLessThan(MaxSteps, step, "the mission does not end");
            Robots.ForEach(robot => robot.Firmware.Tick(StepMs));
            Robots.FindAll(robot => robot.WantsToMove).ForEach(robot => robot.Move());
            Robots.FindAll(robot => robot.HasMoved && !robot.IsDead).ForEach(robot => robot.Arrive());
            foreach (var robot in Robots)
            {
                if (robot.Transmit() is [_, ..] request)
                {
                    planner.Receive(robot.Name, request);
                }
            }

            planner.Decide().ForEach(reply => Find(reply.Robot)?.Receive(reply.Payload));
            Robots.ForEach(robot => robot.Receive(StateOf(planner)));
        }
    }

    public SampleRobot? Find(string name) => Robots.Find(robot => robot.Name == name);

    private static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);

    private static void PlayRobot(SampleRobot robot, Step step)
    {
        switch (step.Verb)
        {
            case "sends" or "sends-lost":
                Assert.AreEqual(step.Text, Convert.ToHexString(robot.Transmit()), step.Place);
                break;
            case "gets":
                robot.Receive(step.Bytes);
                break;
            case "misses":
                break;
            case "turns":
                Assert.IsTrue(robot.WantsToMove, step.Place);
                Assert.AreEqual(step.Text, robot.Move(), step.Place);
                break;
            case "reaches":
                Assert.AreEqual(step.Text, robot.Arrive(), step.Place);
                break;
            case "dies":
                robot.IsDead = true;
                break;
            case "is-carried":
                robot.CarryToRoot();
                break;
            default:
                throw new InvalidDataException($"{step.Place}: unknown verb");
        }
    }

    private void Play(Step step)
    {
        switch (step)
        {
            case { Actor: "clock" }:
                Robots.ForEach(robot => robot.Firmware.Tick(Number(step.Text)));
                break;
            case { Actor: "planner", Verb: "announces" }:
                Robots.ForEach(robot => robot.Receive(step.Bytes));
                break;
            case { Actor: "planner", Verb: "decides" }:
                // Every request that was due has been sent by now, so any other is one that the release did not send.
                Robots.ForEach(robot => Assert.IsEmpty(robot.Transmit(), $"{step.Place}: {robot.Name} sends more"));
                break;
            case { Actor: "mission" or "planner" }:
                break;
            case { Verb: "boots", Arguments: [var bootId, "max-degree", var degree, "max-depth", var depth, var traits] }:
                Robots.Add(new SampleRobot(
                    this, step.Actor, Convert.ToInt32(bootId, 16), Number(degree), Number(depth), Enum.Parse<RobotTraits>(traits)));
                break;
            default:
                PlayRobot(Find(step.Actor)!, step);
                break;
        }
    }
}
