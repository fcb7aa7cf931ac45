using Bfdn.Planner.Missions;
using Bfdn.Protocol;
using Bfdn.Worlds;
using Bfdn.Worlds.Generators;

namespace Bfdn.Tests.Service;

/// <summary>The rules of real time, in emulated time.</summary>
[TestClass]
public sealed class HostLoopTests
{
    private const int SilenceMs = 10_000;
    private const int SlackMs = 3 * HostLoop.TickMs;

    private readonly LoopRig _rig = new(Trees.Path(30), new HostRules { UntilComplete = true });

    [TestMethod]
    public void A_radio_gap_on_the_way_home_does_not_end_the_mission()
    {
        _rig.AddRobot();
        _rig.Run(2500);
        var last = _rig.AddRobot();
        _rig.RunUntil(() => _rig.Loop.Planner.Explored && _rig.Robots.Exists(robot => robot.Body.Node == World.Root));
        _rig.OffAir.UnionWith(_rig.Robots.Where(robot => robot.Body.Node != World.Root));
        Assert.ContainsSingle(_rig.OffAir);
        _rig.Run(6000);
        Assert.AreEqual(MissionPhase.Running, _rig.Loop.Planner.Phase);

        _rig.OffAir.Clear();
        _rig.RunUntil(() => _rig.Loop.IsOver);
        Assert.IsFalse(_rig.AnyGivenUp);
        Assert.IsTrue(_rig.Robots.TrueForAll(robot => robot.Body.Node == World.Root));
        Assert.AreEqual(HoldReason.Complete, last.Firmware.Hold);
    }

    [TestMethod]
    [DataRow(0, 0)]
    [DataRow(3000, 3000)]
    [DataRow(60_000, HostLoop.LongestRedialMs)]
    public void After_a_broker_outage_a_robot_has_time_to_redial(int outageMs, int redialMs)
    {
        SendOutAndSilence();
        _rig.Connected = false;
        _rig.Run(outageMs);
        _rig.Connected = true;
        Assert.AreEqual(SilenceMs + redialMs, _rig.RunUntil(() => _rig.AnyGivenUp), SlackMs);
    }

    [TestMethod]
    public void A_long_sleep_of_the_planners_machine_counts_as_an_outage()
    {
        SendOutAndSilence();
        _rig.NowMs += 60_000;
        Assert.AreEqual(SilenceMs + HostLoop.LongestRedialMs, _rig.RunUntil(() => _rig.AnyGivenUp), SlackMs);
    }

    [TestMethod]
    [DataRow(RobotTraits.Physical, HostLoop.LongestRedialMs)]
    [DataRow((RobotTraits)0, 0)]
    public void After_a_restart_only_a_physical_robot_has_time_to_redial(RobotTraits traits, int redialMs)
    {
        SendOutAndSilence(traits);
        _rig.Run(SilenceMs / 2);
        _rig.Restart();
        Assert.AreEqual(SilenceMs + redialMs, _rig.RunUntil(() => _rig.AnyGivenUp), SlackMs);
    }

    [TestMethod]
    public void A_restarted_planner_does_not_stop_before_its_lost_boards_can_redial()
    {
        SendOutAndSilence(RobotTraits.Physical);
        _rig.RunUntil(() => _rig.AnyGivenUp);
        _rig.Restart();
        _rig.Run(HostLoop.LongestRedialMs);
        Assert.IsFalse(_rig.Loop.IsOver);

        _rig.OffAir.Clear();
        _rig.RunUntil(() => _rig.Loop.IsOver);
        Assert.AreEqual(MissionPhase.Complete, _rig.Loop.Planner.Phase);
    }

    [TestMethod]
    public void Only_a_robot_that_joins_a_reopened_complete_mission_is_late()
    {
        _rig.AddRobot();
        _rig.RunUntil(() => _rig.Loop.IsOver);
        _rig.Restart();
        _rig.Run(2000);
        Assert.IsNull(_rig.Loop.LateRobot);

        var late = _rig.AddRobot();
        _rig.RunUntil(() => _rig.Loop.IsOver);
        Assert.AreEqual(late.Name, _rig.Loop.LateRobot);
    }

    private void SendOutAndSilence(RobotTraits traits = 0)
    {
        var robot = _rig.AddRobot(traits);
        _rig.Run(1500);
        _rig.OffAir.Add(robot);
    }
}
